"""What `block` and `detect` return."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from . import _core
from ._base import WithPage
from ._results import axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, kw_only=True)
class _Proven(WithPage):
    cost: float
    lower_bound: float
    upper_bound: float
    gap: float
    certain: bool
    confidence: float
    """That all the bounds hold together."""
    status: str


@dataclass(frozen=True, repr=False, kw_only=True)
class Blocking(_Proven):
    """The nodes to remove. The two bounds are on the outbreak that they leave, and `gap` is on the saving."""

    blocked: list[Any]
    sources: list[Any]
    """Empty for an outbreak from a random node."""
    spread: float
    """The outbreak that is left."""
    unblocked: float
    """The outbreak with no node blocked."""
    least_spread: float
    """A lower bound on the outbreak, whichever nodes are blocked within the limits."""
    least_saving: float
    """A lower bound on what these nodes save."""
    most_saving: float
    """An upper bound on what any do."""
    by_degree: list[Any]
    """The candidates with the most out-edges, within the same limits."""
    degree_spread: float
    """The outbreak that those leave."""

    def _columns(self) -> dict[str, list[Any]]:
        return {"id": self.blocked} | self._recipe.names("name", self._recipe.record["blocked"])

    def _page(self, context: dict[str, Any]) -> str:
        recipe, problem = self._recipe, self._recipe.setting.problem()
        left = recipe.chances(problem, recipe.record["sources"], blocked=recipe.record["blocked"], precision=0.05)
        return _core.blocking_report(problem, recipe.record, left, context)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the outbreak before and after, with the proven limit, on `ax` or on a new figure."""
        ax = axes_or_new(ax)
        names = ["These nodes", "Those with the most edges", "No node blocked"]
        ax.barh(names, [self.spread, self.degree_spread, self.unblocked], color=["C0", "silver", "silver"])
        ax.axvline(self.least_spread, linestyle="--", color="grey", label="No choice leaves less")
        ax.set(xlabel="Outbreak")
        ax.legend(loc="lower right")
        return ax


@dataclass(frozen=True, repr=False, kw_only=True)
class Detection(_Proven):
    """The nodes to watch, best first. `lower_bound` is on their chance, and `upper_bound` on that of the best."""

    sensors: list[Any]
    gains: list[float]
    """What each adds to the chance of those before it."""
    chance: float
    """That an outbreak from a random node reaches a sensor."""
    exact: bool
    method: str

    def _columns(self) -> dict[str, list[Any]]:
        return {"id": self.sensors, "gain": self.gains} | self._recipe.names("name", self._recipe.record["sensors"])

    def _page(self, context: dict[str, Any]) -> str:
        recipe = self._recipe
        return _core.detection_report(recipe.setting.problem(), recipe.record, context)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the chance against the number of sensors, with the proven limit, on `ax` or on a new figure."""
        ax = axes_or_new(ax)
        ax.plot(list(accumulate(self.gains, initial=max(self.chance - sum(self.gains), 0))), label="These sensors")
        ax.axhline(self.upper_bound, linestyle="--", color="grey", label="Proven limit")
        ax.set(xlabel="Number of sensors", ylabel="Chance of seeing an outbreak", ylim=(0, None))
        ax.legend(loc="lower right")
        return ax
