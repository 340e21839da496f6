"""Errors, warnings and bad input."""

import pickle
import random
import warnings

import mpexpr
import pytest


@pytest.mark.parametrize(
    ("text", "keywords", "kind", "fault"),
    [
        ("2 + 1/0", {}, mpexpr.NoValueError, "1/0"),
        ("π×√2 + log(0)", {}, mpexpr.NoValueError, "log(0)"),
        ("sqrt(-1)", {"real": True}, mpexpr.NoValueError, "sqrt(-1)"),
        ("1 + 6/2(1+2)", {}, mpexpr.ParseError, "2(1+2)"),
        ("1 + \ud800", {}, mpexpr.ParseError, "\ud800"),
        ("1 + e(2)", {"strict": True}, mpexpr.ParseError, "e(2)"),
        ("1\n2 + sinn(1)", {}, mpexpr.UnknownNameError, "sinn"),
        ("sin(1, 2)", {}, mpexpr.UsageError, "sin(1, 2)"),
        ("agm(1, 9) - agm(3, 5)", {"max_bits": 300}, mpexpr.UndecidedError, "agm(1, 9) - agm(3, 5)"),
        ("exp(exp(100))", {}, mpexpr.LimitError, "exp(exp(100))"),
    ],
)
def test_each_kind_has_a_class_and_a_span_in_characters(text, keywords, kind, fault):
    with pytest.raises(kind) as caught:
        mpexpr.eval(text, **keywords)
    error = pickle.loads(pickle.dumps(caught.value))
    assert type(error) is kind and isinstance(error, mpexpr.Error)
    assert text[slice(*error.span)] == fault
    assert "^" * len(fault) in str(error)


def test_help_names_keywords_and_an_undecided_value_has_its_enclosure():
    with pytest.raises(mpexpr.UndecidedError) as caught:
        mpexpr.eval("agm(1, 9) - agm(3, 5)", max_bits=300)
    assert "places=N" in caught.value.help and "--" not in caught.value.help
    assert caught.value.proved.startswith("0 ± ")


def test_a_message_holds_nothing_that_a_terminal_obeys():
    with pytest.raises(mpexpr.ParseError) as caught:
        mpexpr.eval("1 + \x1b[2J\u202e" + "1" * 10**5)
    assert str(caught.value).replace("\n", "").isprintable() and len(str(caught.value)) < 400


def test_limits_on_time_and_size():
    with pytest.raises(mpexpr.TimeLimitError):
        mpexpr.eval("sum(sin(k^2), k, 1, 1e9)", timeout=0.05)
    for keywords in ({"digits": 10**12}, {"places": 10**30}, {"digits": 10**7, "max_memory": 10**6}):
        with pytest.raises(mpexpr.LimitError):
            mpexpr.eval("pi", **keywords)


@pytest.mark.parametrize(
    "keywords",
    [
        {"digits": 0},
        {"digits": -1},
        {"digits": 2.5},
        {"bits": "9"},
        {"digits": 5, "places": 5},
        {"rounding": "sideways"},
        {"rouding": "up"},
        {"base": 1},
        {"base": 1000},
        {"degrees": "yes"},
        {"timeout": -1},
        {"timeout": float("nan")},
        {"names": {"x; y": 1}},
        {"names": {"x": object()}},
        {"names": {"x": ("pi",)}},
        {"names": [1]},
        {"names": {3: 3}},
    ],
)
def test_bad_keywords_are_usage_errors(keywords):
    with pytest.raises(mpexpr.UsageError):
        mpexpr.eval("1", **keywords)


def test_a_warning_points_at_its_text_and_at_the_callers_line():
    calls = [
        lambda: mpexpr.eval("1 + e(2)"),
        lambda: mpexpr.compile("x + e(2)", "x"),
        lambda: mpexpr.Evaluator().define("a", "1 + e(2)"),
    ]
    for call in calls:
        with pytest.warns(mpexpr.NotationWarning) as caught:
            call()
        [warning] = caught
        assert (warning.filename, warning.message.span) == (__file__, (4, 8))


def test_pythons_filters_apply():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(mpexpr.NotationWarning):
            mpexpr.eval("e(2)")


def test_deep_input_needs_no_deep_stack():
    assert mpexpr.eval("(" * 100_000 + "1" + ")" * 100_000) == 1
    assert mpexpr.eval("+".join(["1"] * 100_000)) == 100_000


@pytest.mark.filterwarnings("ignore::mpexpr.NotationWarning")
def test_random_text_gives_an_answer_or_an_error():
    words = [
        *[
            "0",
            "1",
            "2.5",
            "1e30",
            "x",
            "i",
            "pi",
            "+",
            "-",
            "*",
            "/",
            "^",
            "!",
            "(",
            "(",
            ")",
            ")",
            ",",
            ";",
            "=",
            "<",
            "sin(",
            "log(",
            "gamma(",
            "sum(",
            "inf",
            "é",
        ],
        "\0",
        "\n",
        "\udc80",
    ]
    chance = random.Random(14)
    answered = 0
    for _ in range(3000):
        text = "".join(chance.choices(words, k=chance.randint(0, 6)))
        try:
            answered += bool(repr(mpexpr.eval(text, digits=10, timeout=1, max_bits=1000)))
        except mpexpr.Error as error:
            assert error.message in str(error) or not error.message.isprintable()
    assert answered > 100
