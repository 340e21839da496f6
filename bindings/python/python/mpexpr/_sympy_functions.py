"""SymPy's functions in terms of the built-ins."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import sympy

from ._errors import UnsupportedError

if TYPE_CHECKING:
    from ._types import Item

_NAMESAKES = """
    exp log sin cos tan cot sec csc asin acos atan acot atan2 sinh cosh tanh coth sech csch asinh acosh atanh sinc
    sign floor frac re im arg factorial gamma digamma zeta polylog expint li
    erf erfc erfi erfinv erfcinv fresnels fresnelc besselj bessely besseli besselk airyai airybi legendre
"""

# The functions that mean the same as a built-in, with the same arguments.
SAME: dict[type, str] = {
    **{getattr(sympy, name): name for name in _NAMESAKES.split()},
    sympy.Abs: "abs",
    sympy.ceiling: "ceil",
    sympy.conjugate: "conj",
    sympy.Min: "min",
    sympy.Max: "max",
    sympy.Mod: "mod",
    sympy.binomial: "binomial",
    sympy.RisingFactorial: "rising",
    sympy.loggamma: "lgamma",
    sympy.uppergamma: "gamma",
    sympy.lowergamma: "gamma_lower",
    sympy.Ei: "ei",
    sympy.Si: "si",
    sympy.Ci: "ci",
    sympy.Shi: "shi",
    sympy.Chi: "chi",
    sympy.elliptic_k: "ellipk",
    sympy.elliptic_e: "ellipe",
    sympy.elliptic_f: "ellipf",
    sympy.LambertW: "lambertw",
}

_HALF: Item = (1, 2)


def _only(count: int, name: str, formula: Callable[..., Item]) -> Callable[..., Item]:
    """A formula for a function that may have more arguments in SymPy."""

    def checked(*arguments: Any) -> Item:
        if len(arguments) != count:
            raise UnsupportedError(f"mpexpr lacks SymPy's function {name} with {len(arguments)} arguments")
        return formula(*arguments)

    return checked


def _of_reciprocal(name: str) -> Callable[..., Item]:
    return lambda x: (name, ("/", 1, x))


def _slope(name: str) -> Callable[..., Item]:
    variable = sympy.Dummy()
    return lambda x: ("diff", (name, variable), variable, x)


def _hankel(sign: str) -> Callable[..., Item]:
    return lambda n, x: (sign, ("besselj", n, x), ("*", ("i",), ("bessely", n, x)))


def _spherical(name: str) -> Callable[..., Item]:
    """The root of x stands alone, so that its cut cancels that of the Bessel function."""
    return lambda n, x: ("/", ("*", ("sqrt", ("/", ("pi",), 2)), (name, ("+", n, _HALF), x)), ("sqrt", x))


def _harmonic(n: Any, power: Any = 1) -> Item:
    if power == 1:
        return ("harmonic", n)
    return ("if", ("==", power, 1), ("harmonic", n), ("-", ("zeta", power), ("zeta", power, ("+", n, 1))))


def _bernoulli(n: Any, x: Any = 1) -> Item:
    """SymPy's numbers are the polynomials at 1, so its B₁ is +1/2."""
    return ("if", ("==", n, 0), 1, ("*", -1, n, ("zeta", ("-", 1, n), x)))


def _polygamma(n: Any, x: Any) -> Item:
    if n.is_integer is False or n.is_negative:
        raise UnsupportedError("mpexpr lacks SymPy's function polygamma for an order that is not 0, 1, 2 and so on")
    return ("polygamma", n, x)


def _eta(s: Any) -> Item:
    return ("if", ("==", s, 1), ("log", 2), ("*", ("-", 1, ("^", 2, ("-", 1, s))), ("zeta", s)))


def _regularised_beta(a: Any, b: Any, low: Any, high: Any) -> Item:
    return ("-", ("betainc", a, b, high), ("betainc", a, b, low))


def _incomplete_beta(a: Any, b: Any, low: Any, high: Any) -> Item:
    """From 0 to x it is xᵃ/a · ₂F₁(a, 1 − b; a + 1; x), which holds where the complete one has a pole too."""
    if a.is_integer and a.is_nonpositive:
        raise UnsupportedError("mpexpr lacks SymPy's function betainc for an a of 0, -1, -2 and so on")
    ends = [("*", ("^", x, a), ("hyp2f1", a, ("-", 1, b), ("+", a, 1), x)) for x in (high, low)]
    return ("/", ("-", *ends), a)


def _hypergeometric(above: Any, below: Any, x: Any) -> Item:
    match len(above), len(below):
        case 0, 0:
            return ("exp", x)
        case 1, 0:
            return ("^", ("-", 1, x), ("-", above[0]))
        case (0, 1) | (1, 1) | (2, 1):
            return (f"hyp{len(above)}f1", *above, *below, x)
    raise UnsupportedError(f"mpexpr lacks SymPy's function hyper of the orders {len(above)} and {len(below)}")


def _jacobi_series(n: Item, upper: Item, lower: Item, x: Item) -> Item:
    """₂F₁(−n, upper; lower; (1 − x)/2), of which Chebyshev's polynomials are multiples."""
    return ("hyp2f1", ("-", n), upper, lower, ("/", ("-", 1, x), 2))


# The others, each as a function of its arguments.
FORMULAS: dict[type, Callable[..., Item]] = {
    sympy.asec: _of_reciprocal("acos"),
    sympy.acsc: _of_reciprocal("asin"),
    sympy.acoth: lambda x: ("if", ("==", x, 0), ("*", ("pi",), ("i",), _HALF), ("atanh", ("/", 1, x))),
    sympy.asech: _of_reciprocal("acosh"),
    sympy.acsch: _of_reciprocal("asinh"),
    sympy.KroneckerDelta: _only(2, "KroneckerDelta", lambda i, j: ("if", ("==", i, j), 1, 0)),
    sympy.FallingFactorial: lambda x, n: ("rising", ("+", x, ("-", 1, n)), n),
    sympy.catalan: lambda n: ("/", ("binomial", ("*", 2, n), n), ("+", n, 1)),
    sympy.fibonacci: _only(1, "fibonacci", lambda n: ("fibonacci", n)),
    sympy.lucas: lambda n: ("+", ("fibonacci", ("-", n, 1)), ("fibonacci", ("+", n, 1))),
    sympy.harmonic: _harmonic,
    sympy.bernoulli: _bernoulli,
    sympy.polygamma: _polygamma,
    sympy.trigamma: lambda x: ("polygamma", 1, x),
    sympy.dirichlet_eta: _only(1, "dirichlet_eta", _eta),
    sympy.betainc_regularized: _regularised_beta,
    sympy.betainc: _incomplete_beta,
    sympy.beta: lambda a, b=None: ("beta", a, a if b is None else b),
    sympy.erf2: lambda x, y: ("-", ("erf", y), ("erf", x)),
    sympy.Li: lambda x: ("-", ("li", x), ("li", 2)),
    sympy.hankel1: _hankel("+"),
    sympy.hankel2: _hankel("-"),
    sympy.jn: _spherical("besselj"),
    sympy.yn: _spherical("bessely"),
    sympy.airyaiprime: _slope("airyai"),
    sympy.airybiprime: _slope("airybi"),
    sympy.hyper: _hypergeometric,
    sympy.chebyshevt: lambda n, x: _jacobi_series(n, n, _HALF, x),
    sympy.chebyshevu: lambda n, x: ("*", ("+", n, 1), _jacobi_series(n, ("+", n, 2), (3, 2), x)),
    sympy.laguerre: lambda n, x: ("hyp1f1", ("-", n), 1, x),
}
