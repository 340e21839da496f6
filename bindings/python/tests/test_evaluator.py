"""Names, options and pickles."""

import copy
import pickle
from fractions import Fraction
from pathlib import Path

import mpexpr
import pytest


def test_names_last_and_a_failed_text_changes_none():
    calc = mpexpr.Evaluator({"a": Fraction(1, 3)}, digits=5)
    calc.eval("f(t) = t^2 + a")
    assert str(calc.eval("f(2)")) == "4.3333"
    with pytest.raises(mpexpr.NoValueError):
        calc.eval("a = 7; b = 8; 1/0")
    assert calc.names == ("a", "ans", "f")
    assert calc.eval("3a + ans", digits=3).fraction() == Fraction(16, 3)
    assert (calc.forget("a"), calc.forget("a"), calc.eval("f(0)")) == (True, False, Fraction(1, 3))


def test_a_long_text_defines_its_names_once():
    calc = mpexpr.Evaluator({"n": 0})
    calc.eval("n = n + 1; sum(sin(k^2), k, 1, 30000)", digits=20)
    assert calc.eval("n") == 1


def test_eval_keeps_no_name():
    mpexpr.eval("x = 1; x")
    for text in ("x", "ans"):
        with pytest.raises(mpexpr.UnknownNameError):
            mpexpr.eval(text)


def test_a_value_can_start_no_statement():
    calc = mpexpr.Evaluator()
    with pytest.raises(mpexpr.UsageError):
        calc.define("x", "1; y = 2")
    assert calc.names == ()


def test_options_change_together_or_not_at_all():
    calc = mpexpr.Evaluator(rounding="up", timeout=2.5, places=2)
    with pytest.raises(mpexpr.UsageError):
        calc.configure(degrees=True, solver="guess")
    assert (calc.options["degrees"], calc.options["timeout"], str(calc.eval("1/3"))) == (False, 2.5, "0.34")
    calc.configure(**{**calc.options, "degrees": True}, digits=3)
    assert str(calc.eval("sin(45)")) == "0.708"


def test_a_function_keeps_the_names_and_options_of_its_time():
    calc = mpexpr.Evaluator({"a": 2}, digits=3, rounding="down")
    f = calc.compile("a/x", "x")
    calc.define("a", 5)
    for twin in (f, pickle.loads(pickle.dumps(f))):
        assert (str(twin.eval(3)), str(twin.eval("a")), twin(20)) == ("0.666", "1", 0.09999999999999999)
        assert (twin.text, twin.parameters) == ("a/x", ("x",))


def test_a_copy_has_names_of_its_own():
    calc = mpexpr.Evaluator({"a": "pi"}, digits=4)
    for twin in (copy.copy(calc), pickle.loads(pickle.dumps(calc))):
        assert str(twin.eval("a = 2a; a")) == "6.283"
    assert str(calc.eval("a")) == "3.142"


def test_pickles_of_the_first_format_open():
    calc, f, answer, error = pickle.loads((Path(__file__).parent / "format-1.pickle").read_bytes())
    assert (str(calc.eval("g(third)")), calc.options["rounding"]) == ("0.11111", "down")
    assert (f(4.0), f.parameters, str(f.eval(1))) == (16.5, ("x",), "1.5")
    assert (str(answer), answer.fraction()) == ("0.667", Fraction(2, 3))
    assert (type(error), error.span, error.text) == (mpexpr.NoValueError, (0, 3), "1/0")


def test_a_damaged_pickle_is_an_error():
    data = pickle.dumps(mpexpr.compile("sin(x)", "x"))
    for old, new in ((b'"sin"', b'"sun"'), (b'"parameter":0', b'"parameter":7'), (b'"steps"', b'"stops"')):
        assert old in data
        with pytest.raises(mpexpr.Error):
            pickle.loads(data.replace(old, new))
