"""Users' text in a message."""

# This many characters of a long line are shown on each side of a fault, and at each end of a long fault.
_CONTEXT = 36


def printable(text: str) -> str:
    """`text` with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in text)


def abridged(text: str, kept: int = _CONTEXT) -> str:
    """`text`, with its middle left out if it has far more than `kept` characters at each end."""
    return text if len(text) <= 3 * kept else f"{text[:kept]}…{text[-kept:]}"


def marked(text: str, start: int, end: int) -> list[str]:
    """The line where a fault starts, and one that marks the fault."""
    before = text[:start].rpartition("\n")[2]
    rest = text[start:].partition("\n")[0]
    fault, after = rest[: end - start], rest[end - start :]
    before = printable(before if len(before) <= _CONTEXT else "…" + before[-_CONTEXT:])
    after = printable(after if len(after) <= _CONTEXT else after[:_CONTEXT] + "…")
    fault = printable(abridged(fault))
    return [f"    {before}{fault}{after}", "    " + " " * len(before) + "^" * max(len(fault), 1)]
