"""The examples in the manual and in the docstrings print what they show."""

import doctest
from pathlib import Path

import mpexpr
import pytest

PACKAGE = Path(__file__).parent.parent


@pytest.mark.parametrize("page", ["README.md", "../../README.md", "../../docs/python.md"])
def test_pages(page):
    # A fence would count as part of the output before it.
    text = (PACKAGE / page).read_text(encoding="utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert failed == 0 < attempted


def test_docstrings():
    runner = doctest.DocTestRunner()
    for thing in (mpexpr, mpexpr.eval, mpexpr.compile, mpexpr.N, mpexpr.Evaluator):
        runner.run(doctest.DocTestParser().get_doctest(thing.__doc__, dict(vars(mpexpr)), thing.__name__, None, 0))
    assert runner.failures == 0 < runner.tries


def test_all_that_is_public_has_a_docstring():
    things = [getattr(mpexpr, name) for name in mpexpr.__all__]
    members = [it for kind in things for name, it in vars(kind).items() if name[0] != "_" and hasattr(it, "__get__")]
    assert len(members) > 15
    assert [thing for thing in things + members if not thing.__doc__] == []
