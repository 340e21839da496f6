"""How an answer was computed."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class PlanStep:
    """Some evaluations of the function of a `solve`, a sum or the like, by one method.

    Attributes:
        method: what they were for.
        bits: their highest working precision.
        evaluations: how many there were.
        pieces: how many pieces of a range they covered, or 0 where there is no range.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self.method: str = fields["method"]
        self.bits: int = fields["bits"]
        self.evaluations: int = fields["evaluations"]
        self.pieces: int = fields["pieces"]

    def __repr__(self) -> str:
        return f"<mpexpr.PlanStep {self.method}: {self.evaluations} evaluations at {self.bits} bits>"


class PlanNode:
    """One distinct subexpression of a plan.

    Attributes:
        op: the name of its function or constant, its operator, or "number".
        args: the places of its arguments among the plan's nodes.
        text: its expression, cut short.
        magnitude: the m with its size at most 2**m, or None if it is zero or has no bound.
        bits: the highest working precision that it ran at.
        guard: how many more bits that is than the result has.
        cause: why its precision differs from that of its user, or None.
        algorithm: the algorithm that last computed it.
        seconds: its time, over all passes.
        steps: for a sum, an integral and their kin, the evaluations of its function.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self.op: str = fields["op"]
        self.args: tuple[int, ...] = tuple(fields["args"])
        self.text: str = fields["text"]
        self.magnitude: int | None = fields["magnitude"]
        self.bits: int = fields["bits"]
        self.guard: int = fields["guard"]
        self.cause: str | None = fields["cause"]
        self.algorithm: str = fields["algorithm"]
        self.seconds: float = fields["time"]["secs"] + fields["time"]["nanos"] / 1e9
        self.steps = tuple(map(PlanStep, fields["steps"]))

    def __repr__(self) -> str:
        return f"<mpexpr.PlanNode {self.text} at {self.bits} bits>"


class Plan:
    """How an answer was computed, from `Answer.plan`. It prints as a table. Its contents may change between releases.

    Attributes:
        passes: how many times some of the nodes ran.
        nodes: the distinct subexpressions, each after its arguments. The last is the whole.
    """

    def __init__(self, fields: dict[str, Any], text: str, table: list[list[str]]) -> None:
        self.passes: int = fields["passes"]
        self.nodes = tuple(map(PlanNode, fields["nodes"]))
        self._text = text.replace("--json and --plan=dot", "plan.nodes")
        self._table = table

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        from ._display import plan_html

        return plan_html(self._table, summary=self._text.rpartition("\n")[2])
