"""Threads, signals, forks and imports. Each test that could hang or crash runs in a process of its own."""

import multiprocessing
import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpexpr
import pytest

needs_posix = pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs signals and fork")

# Each would take minutes at the least, so a test that ends at all has stopped it. Each fits in the memory that the test
# allows, or its refusal would race the signal.
ENDLESS = [
    "calc.eval('a = 2; euler', digits=3*10**7)",
    "calc.eval('a = 2; sum(sin(k^2), k, 1, 2e9)')",
    "calc.compile('hyp1f1(x, 3, x)', 'x').eval('pi', digits=10**6)",
    "calc.compile('sum(sin(x*k^2), k, 1, 2e9)', 'x')(1.5)",
    "calc.compile('sum(sin(x*k^2), k, 1, 1e4)', 'x')(numpy.linspace(1, 2, 10**6))",
    "mpmath.mpf(calc.eval('euler'), prec=10**8)",
]


def output(program):
    command = [sys.executable, "-c", textwrap.dedent(program)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@needs_posix
@pytest.mark.parametrize("call", ENDLESS)
def test_other_threads_run_and_ctrl_c_stops_long_work(call):
    program = f"""
        import os, signal, threading, mpexpr, mpmath, numpy
        signal.signal(signal.SIGINT, signal.default_int_handler)
        calc = mpexpr.Evaluator({{"a": 1}}, max_memory=2**31)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {call}
        except KeyboardInterrupt:
            print(calc.eval("a"), calc.eval("pi", digits=10**5).digits[-5:])
    """
    assert output(program) == ["1", "62465"]


@needs_posix
def test_a_handler_that_does_not_raise_stops_nothing():
    program = """
        import signal, mpexpr
        seen = []
        signal.signal(signal.SIGALRM, lambda *_: seen.append(str(mpexpr.eval("1 + 1"))))
        signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
        print(mpexpr.eval("pi", digits=5 * 10**6).digits[-6:], *set(seen))
        signal.setitimer(signal.ITIMER_REAL, 0)
    """
    assert output(program) == ["461972", "2"]


@needs_posix
def test_a_fork_amid_work_harms_neither_process():
    program = """
        import os, threading, time, mpexpr
        calc, results = mpexpr.Evaluator(), []
        thread = threading.Thread(target=lambda: results.append(calc.eval("pi", digits=10**6).digits[-6:]))
        thread.start()
        for _ in range(8):
            time.sleep(0.01)
            if os.fork() == 0:
                os._exit(calc.eval("sqrt(2)^2 + 1/3", digits=150_000).digits != "2." + "3" * 149_999)
        thread.join()
        print(*results, sum(os.wait()[1] for _ in range(8)))
    """
    assert output(program) == ["945815", "0"]


@needs_posix
def test_other_hooks_of_a_fork_may_do_long_work():
    program = """
        import os
        hook = lambda: print(mpexpr.eval("pi", digits=10**5).digits[-5:], flush=True)
        os.register_at_fork(before=hook, after_in_child=hook)
        import mpexpr
        os.wait() if os.fork() else os._exit(0)
    """
    assert output(program) == ["62465", "62465"]


def test_the_process_ends_while_a_daemon_works():
    program = """
        import threading, time, mpexpr
        threading.Thread(target=mpexpr.eval, args=["sum(sin(k^2), k, 1, 2e9)"], daemon=True).start()
        time.sleep(0.1)
        print("done")
    """
    assert output(program) == ["done"]


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_functions_answers_and_errors_cross_to_other_processes(method):
    f = mpexpr.Evaluator({"third": Fraction(1, 3)}).compile("third/x", "x")
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(f, [1.0, 2.0]).get(60) == [1 / 3, 1 / 6]
        assert pool.apply_async(f.eval, [5]).get(60).fraction() == Fraction(1, 15)
        assert pool.apply_async(mpexpr.eval, ["1/4"]).get(60) == 0.25
        with pytest.raises(mpexpr.NoValueError):
            pool.apply_async(f, [0.0]).get(60)


def test_threads_that_share_an_evaluator_lose_no_name():
    calc = mpexpr.Evaluator({"n": 0})
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(calc.eval, [f"n = n + 1; sum(sin(k^2), k, 1, {10 ** (j % 5)})" for j in range(40)]))
    assert calc.eval("n") == 40


def test_the_import_is_light_and_the_other_packages_are_optional():
    program = """
        import sys
        sys.modules.update(numpy=None, mpmath=None, sympy=None)
        before = set(sys.modules)
        import mpexpr
        print(*sorted(name for name in set(sys.modules) - before if not name.startswith(("mpexpr", "_"))))
        from decimal import Decimal
        from fractions import Fraction
        f = mpexpr.compile("x/4", "x")
        print(f(Fraction(2)), f(2j), f.eval(Decimal(1)).fraction(), f.eval(1).plan().passes > 0, repr(f.eval(1)))
        print(f(mpexpr.eval("sqrt(-1)")))
    """
    assert output(program) == ["0.5", "0.5j", "1/4", "True", "Answer(0.25)", "0.25j"]
