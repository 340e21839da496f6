"""Prints the tables under "Python" in docs/benchmarks.md, for the package that is installed.

run.py [formula] [doubles] [sympy] [import] [each]. With no word it prints all four, and `each` adds a row for each case.
The contenders take turns, the fastest round of each counts, and their results are checked against each other.
"""

import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import flint
import mpexpr
import mpmath
import numpy
import sympy
from cases import FORMULAS, sympy_expressions

Contender = Callable[[], float]
SHOWS_EACH = "each" in sys.argv
FUNCTIONS = ("exp", "log", "sin", "cos", "atan", "tanh", "sqrt")


def timed(work: Callable[[], object], count: int = 1) -> Contender:
    """A contender that gives the seconds for each of the `count` things that `work` does."""

    def contender() -> float:
        start = time.perf_counter()
        work()
        return (time.perf_counter() - start) / count

    return contender


def race(contenders: Sequence[Contender], rounds: int) -> list[float]:
    """The fastest round of each."""
    times = [[contender() for contender in contenders] for _ in range(rounds)]
    return [min(own) for own in zip(*times, strict=True)]


def time_text(seconds: float) -> str:
    """A time, to three digits."""
    unit, size = next(pair for pair in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)) if seconds >= pair[1])
    return f"{seconds / size:#.3g}".rstrip(".") + f" {unit}"


def print_row(*cells: str) -> None:
    """One row of a table."""
    print("|", " | ".join(cells), "|", flush=True)


def print_head(*cells: str) -> None:
    """The start of a table."""
    print()
    print_row(*cells)
    print("|:--|" + "--:|" * (len(cells) - 1))


def print_group(title: str, rows: dict[str, list[float]], shows_each: bool = SHOWS_EACH) -> None:
    """Our time and each peer's ratio to it: the geometric means, with the worst ratios in brackets."""
    ratios = {name: [peer / times[0] for peer in times[1:]] for name, times in rows.items()}
    means = [f"{statistics.geometric_mean(own):.2f} ({min(own):.2f})" for own in zip(*ratios.values(), strict=True)]
    print_row(title, time_text(statistics.geometric_mean(times[0] for times in rows.values())), *means)
    for name, times in rows.items() if shows_each else ():
        print_row(f"`{name}`", time_text(times[0]), *(f"{ratio:.2f}" for ratio in ratios[name]))


def written_out(formula: str, points: Sequence[Any], outer: str = "{}") -> Callable[[], list[Any]]:
    """A peer's loop over `points`, with the formula in it as a user would write it. It goes inside `outer`."""
    functions = vars(mpmath) if isinstance(points[0], mpmath.mpf) else vars(flint.arb)
    scope = {"points": points, **{name: functions[name] for name in FUNCTIONS}}
    loop: Callable[[], list[Any]] = eval(f"lambda: [{outer.format(formula.replace('^', '**'))} for x in points]", scope)
    return loop


def formula_times(formula: str, digits: int, points: list[Any]) -> list[float]:
    """The time for each point: ours, mpmath's and python-flint's. Then the same three with their digits as text."""
    function = mpexpr.compile(formula, "x")
    as_mpf = [mpmath.mpf(x) for x in points]
    as_arb = [flint.arb((int(x.man), int(x.exp))) for x in as_mpf]
    loops = [
        lambda: [function.eval(x, digits=digits) for x in points],
        written_out(formula, as_mpf),
        written_out(formula, as_arb),
        lambda: [str(function.eval(x, digits=digits)) for x in points],
        written_out(formula, as_mpf, "str({})"),
        written_out(formula, as_arb, f"({{}}).str({digits}, radius=False)"),
    ]
    for ours, *others in zip(*(loop() for loop in loops[3:]), strict=True):
        tolerance = mpmath.mpf(10) ** (6 - digits)
        assert all(mpmath.almosteq(mpmath.mpf(ours), mpmath.mpf(other), tolerance) for other in others)
    return race([timed(loop, len(points)) for loop in loops], 25)


def formula_table() -> None:
    """`Function.eval` beside mpmath and python-flint."""
    print_head("formula: digits, argument", "mpexpr", "mpmath", "python-flint")
    for digits in (50, 1000):
        mpmath.mp.dps = digits
        flint.ctx.prec = math.ceil(digits * math.log2(10)) + 30
        doubles = [random.uniform(0.5, 2) for _ in range(500 if digits == 50 else 100)]
        for kind, points in (("a float", doubles), ("a long mpf", [mpmath.sqrt(x) for x in doubles])):
            rows = {formula: formula_times(formula, digits, points) for formula in FORMULAS}
            print_group(f"{digits}, {kind}", {formula: times[:3] for formula, times in rows.items()})
            print_group(f"{digits}, {kind}, to text", {formula: times[3:] for formula, times in rows.items()})


def doubles_times(formula: str, threads: int, points: Any, rust: Callable[[str, int], float]) -> list[float]:
    """The time for each double: ours, that of a loop over mpmath at 30 digits, and that of the Rust call."""
    function = mpexpr.compile(formula, "x", threads=threads)
    mpmath.mp.dps = 30
    few = points[:2000].tolist()
    scope = {"few": few, "mpf": mpmath.mpf, **{name: getattr(mpmath, name) for name in FUNCTIONS}}
    loop = eval(f"lambda: [float({formula.replace('^', '**')}) for x in map(mpf, few)]", scope)
    assert function(points)[: len(few)].tolist() == loop()
    ours = timed(lambda: function(points), len(points))
    return race([ours, timed(loop, len(few)), lambda: rust(formula, threads) / len(points)], 15)


def doubles_table() -> None:
    """A million doubles beside a loop over mpmath, and beside `eval_slices` into a slice that is already there."""
    manifest = Path(__file__).parent.parent / "Cargo.toml"
    command = ["cargo", "run", "--quiet", "--release", "--example", "slices", "--manifest-path", str(manifest)]
    points = numpy.random.default_rng(1).uniform(0.5, 2, 10**6)
    pipe = subprocess.PIPE
    with tempfile.NamedTemporaryFile() as file, subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as child:
        points.tofile(file.name)

        def rust(formula: str, threads: int) -> float:
            assert child.stdin is not None and child.stdout is not None
            print(formula, threads, file.name, sep="\t", file=child.stdin, flush=True)
            return float(child.stdout.readline())

        rust("x", 1)
        print_head("doubles: threads", "each of 10⁶", "mpmath", "Rust")
        for threads in (1, 2):
            print_group(str(threads), {formula: doubles_times(formula, threads, points, rust) for formula in FORMULAS})


def sympy_times(expressions: Sequence[Any], digits: int) -> list[float]:
    """The time for each of some expressions that differ in a number: ours, and SymPy's."""
    loops: list[Callable[[], list[Any]]] = [
        lambda: [mpexpr.N(expression, digits) for expression in expressions],
        lambda: [sympy.N(expression, digits) for expression in expressions],
    ]
    for ours, theirs in zip(*(loop() for loop in loops), strict=True):
        assert abs(sympy.N(ours, digits) - theirs) / abs(theirs) < sympy.Rational(100, 10**digits), (ours, theirs)
    return race([timed(loop, len(expressions)) for loop in loops], 7)


def sympy_table() -> None:
    """`N` beside `sympy.N`."""
    print_head("sympy: expressions, at 50 digits", "mpexpr", "`sympy.N`")
    versions = [sympy_expressions(sympy.Integer(n)) for n in (3, 5, 7, 11, 13)]
    everything: dict[str, list[float]] = {}
    for group, cases in versions[0].items():
        rows = {name: sympy_times([version[group][name] for version in versions], 50) for name in cases}
        print_group(f"{len(rows)} {group}", rows)
        everything |= rows
    closed = {name: times for name, times in everything.items() if not name.startswith(("Sum", "Integral"))}
    print_group(f"the {len(closed)} without sums and integrals", closed, shows_each=False)
    print_group(f"**all {len(everything)}**", everything, shows_each=False)


def importer(module: str, setting: Iterable[tuple[str, str]] = ()) -> Contender:
    """A contender that imports a module in a new process, whose own start is not counted."""
    program = f"from time import perf_counter as now; start = now(); import {module}; print(now() - start)"
    return lambda: float(subprocess.check_output([sys.executable, "-c", program], env=dict(setting)))


def import_table() -> None:
    """The import beside mpmath's."""
    ours, *peers = race([importer("mpexpr"), importer("mpmath"), importer("mpmath", [("MPMATH_NOGMPY", "1")])], 25)
    print_head("import", "mpexpr", "mpmath", "without gmpy2")
    print_row("in a new process", time_text(ours), *(f"{peer / ours:.1f}" for peer in peers))


def main() -> None:
    """Prints the tables that the command line names."""
    if mpmath.libmp.BACKEND != "gmpy":
        sys.exit("mpmath needs gmpy2 for its best speed")
    random.seed(1)
    tables = {"formula": formula_table, "doubles": doubles_table, "sympy": sympy_table, "import": import_table}
    for name in [name for name in tables if name in sys.argv] or tables:
        tables[name]()


if __name__ == "__main__":
    main()
