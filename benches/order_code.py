#!/usr/bin/env python3
"""Rewrites start-up.ld, the list of the functions that one-liners run. Needs Valgrind, nm and a release build."""

import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINARY = ROOT / "target/release/mpexpr"

# Each kind of work also runs most of what comes before it.
WORK = {
    "Any one-liner": [["1/3 + 2^10"]],
    "Short results": [["-d", "50", "--threads", "1", "exp(sin(1/3)) - log(2)"], ["atan(sqrt(7)/3)*pi"]],
    "Long results": [["-b", "50000", "atan(1)*4"], ["-b", "50000", "exp(sin(1/3)) - log(2)"]],
}

# The copies of a generic function share a pattern. If they take more than this, they would push the others apart.
MOST_BYTES = 64 << 10

HEADING = """\
/* Puts the functions that one-liners run side by side, so that Linux maps fewer pages of the command.
   benches/order_code.py writes this file. A name that is missing or out of date costs only time. */
"""


def pattern(symbol: str) -> str:
    """The symbol with a star for each hash, since those differ from build to build."""
    without_number = re.sub(r"(\.llvm)?\.\d+$", "", symbol)
    without_own_hash = re.sub(r"17h[0-9a-f]{16}E$", "17h*", without_number)
    return re.sub(r"Cs[0-9A-Za-z]{9,11}_", "Cs*_", without_own_hash)


def bytes_by_pattern() -> Counter[str]:
    """The size of all functions in the command that share each pattern."""
    table = subprocess.run(["nm", "--print-size", BINARY], check=True, capture_output=True, text=True).stdout
    sizes: Counter[str] = Counter()
    for size, symbol in re.findall(r"^\w+ (\w+) [tT] (\S+)$", table, re.MULTILINE):
        sizes[pattern(symbol)] += int(size, 16)
    return sizes


def patterns_run_by(words: list[str]) -> set[str]:
    """Those of all functions that the command calls for these words."""
    with tempfile.NamedTemporaryFile("r") as trace:
        tracer = ["valgrind", "--tool=callgrind", "--demangle=no", f"--callgrind-out-file={trace.name}"]
        subprocess.run([*tracer, str(BINARY), *words], check=True, capture_output=True)
        return {pattern(symbol) for symbol in re.findall(r"^c?fn=\(\d+\) ([^'\s]+)", trace.read(), re.MULTILINE)}


def main() -> None:
    unplaced = {name for name, size in bytes_by_pattern().items() if size <= MOST_BYTES}
    groups = []
    for title, runs in WORK.items():
        names = {name for words in runs for name in patterns_run_by(words)} & unplaced
        unplaced -= names
        lines = "".join(f"      .text*.{name}\n" for name in sorted(names))
        groups.append(f"    /* {title} */\n    *(\n{lines}    )\n")
    script = f"SECTIONS {{\n  .text.start_up : {{\n{''.join(groups)}  }}\n}} INSERT BEFORE .text;\n"
    (ROOT / "start-up.ld").write_text(HEADING + script, encoding="utf-8")


if __name__ == "__main__":
    main()
