"""How answers, functions and plans show: in formats, at a prompt and in a notebook."""

from __future__ import annotations

import re
from html import escape
from typing import TYPE_CHECKING

from ._conversions import PLAIN, decimal, is_real
from ._errors import UsageError
from ._excerpts import abridged

if TYPE_CHECKING:
    from ._native import Answer, Function

# A long answer shows this many characters at each end. `str` gives them all.
_SHOWN = 1000
_MONOSPACE = "font-family:var(--jp-code-font-family,monospace)"
# The columns of a plan's table that hold numbers, and among them that of the bits.
_FIGURES = (1, 2, 3, 5)
_BITS = 2
# The width of the longest bar.
_BAR_EM = 6


def formatted(answer: Answer, spec: str) -> str:
    """What `format` gives. It follows Decimal's rules, and the value is rounded just once, to the digits that show."""
    if not (spec and answer._is_number() and is_real(answer)):
        if not re.fullmatch(r"(.?[<>^])?([1-9]\d*)?", spec, re.DOTALL):
            raise UsageError(f"the format {spec!r} needs a real number", help="format answer.real and answer.imag")
        return format(answer.digits, spec)
    [(head, given, style)] = re.findall(r"\A(.*?)(?:\.(\d+))?([eEfFgG%]?)\Z", spec, re.DOTALL)
    if given or style:
        count = int(given or 6)
        spec = f"{head}.{count}{style}"
        if style in ("f", "F", "%"):
            answer = answer._again(PLAIN, places=count + 2 * (style == "%"))
        else:
            answer = answer._again(PLAIN, digits=count + 1 if style in ("e", "E") else max(count, 1))
    number = decimal(answer)
    if not number and style in ("e", "E"):
        # Decimal takes the exponent of a zero from its last place.
        number = type(number)((0, (0,), -count))
    try:
        return format(number, spec)
    except ValueError:
        raise UsageError(f"{spec!r} is no format for a Decimal, and so none for an answer") from None


def answer_repr(answer: Answer) -> str:
    """Its digits, or a plot's lines."""
    if "\n" in answer.digits:
        return answer.digits
    return f"Answer({abridged(answer.digits, _SHOWN)})"


def function_repr(function: Function) -> str:
    """Its parameters and its text."""
    text = "from SymPy" if function.text is None else repr(abridged(function.text))
    return f"<mpexpr.Function of {function.parameters}: {text}>"


def answer_html(answer: Answer) -> str:
    """Its digits, which wrap, after a sign that tells whether they are exact. A plot shows as its picture."""
    if picture := answer._svg():
        return picture
    digits = answer.digits
    if not digits:
        return ""
    shown = abridged(digits, _SHOWN)
    sign, meaning = ("=", "exact") if answer.is_exact else ("≈", "correctly rounded")
    faint = "opacity:.6;user-select:none"
    rest = "" if shown == digits else f'<div style="{faint}">{len(digits):,} characters; str() gives them all</div>'
    return (
        f'<div style="{_MONOSPACE};word-break:break-all">'
        f'<span style="{faint}" title="{meaning}">{sign} </span>{escape(shown)}</div>{rest}'
    )


def plan_html(table: list[list[str]], summary: str) -> str:
    """A plan's table, with a bar for the bits of each node."""
    headings, *rows = table
    most = max(int(row[_BITS] or 0) for row in rows) or 1

    def cell(tag: str, column: int, text: str) -> str:
        side = "right" if column in _FIGURES else "left"
        font = f";{_MONOSPACE}" if column == 0 and tag == "td" else ""
        wrapping = "normal" if column == len(headings) - 1 else "pre"
        return f'<{tag} style="text-align:{side};white-space:{wrapping};padding:.1em .6em{font}">{escape(text)}</{tag}>'

    def line(tag: str, row: list[str], bits: int) -> str:
        cells = [cell(tag, column, text) for column, text in enumerate(row)]
        bar = f'<div style="width:{_BAR_EM * bits / most:.2f}em;height:.7em;background:#4c8bc9"></div>'
        cells.insert(_BITS + 1, f'<{tag} style="padding:0">{bar}</{tag}>')
        return f"<tr>{''.join(cells)}</tr>"

    body = "".join(line("td", row, int(row[_BITS] or 0)) for row in rows)
    caption = f'<caption style="caption-side:bottom;text-align:left">{escape(summary)}</caption>'
    return f"<table>{caption}<thead>{line('th', headings, 0)}</thead><tbody>{body}</tbody></table>"
