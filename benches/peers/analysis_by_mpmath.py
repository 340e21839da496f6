"""Times one call of mpmath: analysis_by_mpmath.py DIGITS CALL.

It prints the seconds of the first call, those of the fastest later one, and the result.
"""

import sys
import time

import mpmath

LATER_CALLS = 5
SECONDS = 3.0


def main() -> None:
    mpmath.mp.dps = int(sys.argv[1])
    call = compile(sys.argv[2], "call", "eval")
    times: list[float] = []
    while len(times) < 2 or (len(times) <= LATER_CALLS and sum(times) < SECONDS):
        start = time.perf_counter()
        result = eval(call, vars(mpmath))
        times.append(time.perf_counter() - start)
    print(times[0], min(times[1:]), result)


if __name__ == "__main__":
    main()
