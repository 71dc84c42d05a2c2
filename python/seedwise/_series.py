"""What `curve` and `compare` return: many seed sets, each with its score."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._messages import InputError
from ._results import GroupReach, Reported, axes_or_new, columns_of, label_seed_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class CurvePoint(NamedTuple):
    """The best seeds found for one `k`. `added` and `removed` say how they differ from those of the point before."""

    k: int
    spread: float
    lower_bound: float
    upper_bound: float
    added: list[Any]
    removed: list[Any]


class _ContenderFields(NamedTuple):
    name: str
    seeds: list[Any]
    cost: float
    spread: float
    lower_bound: float
    upper_bound: float
    share: float
    allowed: bool


class Contender(_ContenderFields):
    """A seed set, with bounds on its own spread and that spread's `share` of the upper bound on the best.

    It is not `allowed` if it has more seeds than k, costs more than the budget or has a barred node.
    """

    groups: Sequence[GroupReach] = ()
    """With `group`: the reach of each. It and the next two are no part of the tuple, which programs unpack."""
    overlap: int = 0
    """How many of its seeds are among those of seedwise."""
    breaks: Sequence[str] = ()
    """The limits that it breaks: any of "k", "budget" and "candidates"."""

    def _asdict(self) -> dict[str, Any]:
        groups = [group._asdict() for group in self.groups]
        return super()._asdict() | {"groups": groups, "overlap": self.overlap, "breaks": list(self.breaks)}


@dataclass(frozen=True, repr=False, kw_only=True)
class Curve(Reported):
    """The spread, and a bound on the best, for 1, 2, ... k seeds."""

    points: list[CurvePoint]
    gap: float
    """The largest of any point."""
    added_gap: float
    """The same, on what the seeds add to the spread of the already-seeded nodes."""
    certain: bool
    confidence: float
    """That all the bounds hold together."""
    status: str

    def seeds(self, k: int) -> list[Any]:
        """The seeds of the point for `k`. They need not include those for a smaller number."""
        if not 0 <= k <= len(self.points):
            raise InputError(f"k is {k}, but the curve goes from 0 to {len(self.points)} seeds.")
        chosen: dict[Any, None] = {}
        for point in self.points[:k]:
            for seed in point.removed:
                del chosen[seed]
            chosen |= dict.fromkeys(point.added)
        return list(chosen)

    def _columns(self) -> dict[str, list[Any]]:
        return columns_of(self.points, ("k", "spread", "lower_bound", "upper_bound"))

    def _page(self, context: dict[str, Any]) -> str:
        return _core.curve_report(self._recipe.setting.problem(), self._recipe.record, context)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the spread and the proven limit against the number of seeds, on `ax` or on a new figure."""
        table, ax = self._columns(), axes_or_new(ax)
        ax.plot(table["k"], table["spread"], marker="o" if len(self.points) <= 30 else "", label="Best seeds found")
        ax.plot(table["k"], table["upper_bound"], linestyle="--", color="grey", label="Proven limit")
        return label_seed_axes(ax)


@dataclass(frozen=True, repr=False, kw_only=True)
class Comparison(Reported):
    """The seeds of `solve` beside those of rules of thumb and the caller's own, all scored in the same way."""

    contenders: list[Contender]
    """Those of seedwise, degree, pagerank and random, then the caller's."""
    upper_bound: float
    """On the spread of the best seeds."""
    least_cost: float | None
    """With `reach`: no seeds that cost less get there."""
    least_share: float | None
    """With `fair`: as from `solve`."""
    least_share_bound: float | None
    certain: bool
    confidence: float
    """That the upper bound and all the contenders' bounds hold together."""
    status: str

    def _columns(self) -> dict[str, list[Any]]:
        return columns_of(
            self.contenders, [name for name in Contender._fields if name != "seeds"] + ["overlap", "breaks"]
        )

    def _page(self, context: dict[str, Any]) -> str:
        recipe = self._recipe
        return _core.comparison_report(recipe.setting.problem(), recipe.record, context)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws a bar and an interval for each contender, with the proven limit, on `ax` or on a new figure."""
        rows, ax = self.contenders, axes_or_new(ax)
        errors = [[row.spread - row.lower_bound for row in rows], [row.upper_bound - row.spread for row in rows]]
        colours = ["C0"] + ["silver"] * (len(rows) - 1)
        ax.barh(range(len(rows)), [row.spread for row in rows], xerr=None if self.exact else errors, color=colours)
        names = [row.name + ("" if row.allowed else " (outside the limits)") for row in rows]
        ax.set_yticks(range(len(rows)), names, parse_math=False)
        ax.axvline(self.upper_bound, linestyle="--", color="grey", label="Proven limit")
        ax.set(xlabel="Spread", ylim=(len(rows) - 0.5, -0.5))
        ax.legend(loc="lower right")
        return ax
