"""What the benchmark evaluates."""

from typing import Any

import sympy as s

# Those of the library's own benchmark.
FORMULAS = [
    "x*x + 1",
    "exp(x)",
    "exp(sin(x)) - log(x + 3)",
    "sqrt(x + 1) - sqrt(x)",
    "(cos(x) - 1)/x^2",
    "atan(x)/(x^2 + 1)",
    "log(exp(x) + 1)",
    "(((3*x + 2)*x - 5)*x + 7)/(x + 2)",
    "sin(x)*cos(x) + x",
    "tanh(x)*sqrt(x)",
]


def sympy_expressions(n: Any) -> dict[str, dict[str, Any]]:
    """Groups of expressions in a small odd prime n, by their names. SymPy gets each right with its usual settings."""
    x, k = s.symbols("x k")
    tiny = 1 / (n * 10**20)
    texts = {
        "that are plain": [
            "pi*sqrt(n)",
            "exp(sin(1/n)) - log(2)",
            "atan(sqrt(n)/3) + asin(1/n)",
            "(1 + sqrt(n))**20/2**n",
            "n**pi + pi**E",
            "tan(n)*cosh(1/n)/log(n + 1)",
            "sin(n*10**30)",
            "sqrt(n + sqrt(n + sqrt(n + sqrt(n))))",
            "exp(1 + n*I)*log(n + I)",
            "Add(*[sqrt(j + n)/j for j in range(1, 31)])",
        ],
        "that cancel": [
            "exp(tiny) - 1",
            "sqrt(10**40 + n) - 10**20",
            "(1 - cos(tiny))/tiny**2",
            "log(1 + tiny) - tiny",
            "sin(tiny) - tan(tiny)",
            "exp(pi*sqrt(163))/n - 262537412640768744/n",
            "GoldenRatio**(100 + n)/sqrt(5) - fibonacci(100 + n)",
            "atan(1/tiny) - pi/2",
        ],
        "with special functions": [
            "gamma(1/n)",
            "zeta(n + S.Half)",
            "erf(1/n) + erfc(n)",
            "besselj(2, n*pi)",
            "LambertW(n)",
            "Ei(n)*Si(n)",
        ],
        "sums and integrals": [
            "Sum(1/(k**2 + n), (k, 1, oo))",
            "Sum(1/(n**k*factorial(k)), (k, 0, oo))",
            "Sum(sin(k)/(k + n), (k, 1, 100))",
            "Integral(exp(-x**2)*cos(x), (x, 0, n))",
        ],
    }
    scope = {**vars(s), "n": n, "x": x, "k": k, "tiny": tiny}
    return {group: {text: eval(text, scope) for text in own} for group, own in texts.items()}
