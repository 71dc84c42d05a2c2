"""What `solve`, `evaluate` and `inspect` return. The fields are those of the command line's JSON."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._abridged import Abridged
from ._base import Result, Tabular, WithPage
from ._explanation import Explanation, explain_solution
from ._messages import InputError
from ._progress import Progress

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class SeedWorth(NamedTuple):
    """The spread that would be lost without one seed, with bounds on it."""

    seed: Any
    worth: float
    lower_bound: float
    upper_bound: float


class GroupReach(NamedTuple):
    """The `spread` within one group, with bounds on it, and as a `share` of the group's `size`."""

    name: str
    size: float
    spread: float
    share: float
    lower_bound: float
    upper_bound: float


def groups_of(record: dict[str, Any]) -> list[GroupReach]:
    """Of an answer of the library."""
    return [GroupReach(**row) for row in record["groups"]]


def columns_of(rows: Sequence[tuple[Any, ...]], names: Sequence[str]) -> dict[str, list[Any]]:
    """Rows of named tuples, as columns."""
    return {name: [getattr(row, name) for row in rows] for name in names}


def axes_or_new(ax: Axes | None) -> Axes:
    """`ax`, or those of a new figure."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots()[1]
    return ax


def label_seed_axes(ax: Axes) -> Axes:
    """Finishes a plot of spread against the number of seeds."""
    from matplotlib.ticker import MaxNLocator

    ax.set(xlabel="Number of seeds", ylabel="Spread", ylim=(0, None))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(loc="lower right")
    return ax


@dataclass(frozen=True, repr=False, kw_only=True)
class Inspection(Result):
    """A network's shape, and the method that `solve` would run on it."""

    exact: bool
    """Whether spreads are computed exactly, not estimated."""
    structure: str
    tree: bool
    """Whether there is no cycle once directions are ignored."""
    method: str
    candidates: int
    seeded: int
    obstacles: list[str]
    """What keeps the network from a stronger method."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Reported(WithPage):
    """The answer of one method."""

    exact: bool
    """Whether the spread is computed exactly, not estimated."""
    method: str
    structure: str
    tree: bool
    """Whether there is no cycle once directions are ignored."""


@dataclass(frozen=True, repr=False, kw_only=True)
class _Spread(Tabular):
    exact: bool
    """Whether the spread is computed exactly, not estimated."""
    seeds: list[Any]
    """The caller's own node objects; a file's labels are strings."""
    spread: float
    """The expected number, or value, of nodes reached. Seeds count themselves."""
    lower_bound: float
    """On the spread of these seeds."""
    upper_bound: float
    """On the spread of the best seeds in a Solution, and of these seeds in an Evaluation."""
    certain: bool
    """Whether both bounds hold for certain, and rest on no sample."""
    confidence: float
    """1 if `certain`; else 1 - delta, and always below 1."""
    status: str
    """Why the run ended: optimal, within_gap, bound_stalled, time_limit, memory_limit or interrupted."""
    groups: list[GroupReach]
    """With `group`: the reach of each."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Evaluation(_Spread):
    """How far given seeds spread."""

    runs: int
    """Simulated runs; 0 if exact."""
    activation: dict[Any, float] | None
    """Each node's chance of being reached, if asked for."""
    worth: list[SeedWorth]
    """What each seed is worth, if asked for."""

    def _columns(self) -> dict[str, list[Any]]:
        if self.worth:
            return {"id": [row.seed for row in self.worth]} | columns_of(self.worth, SeedWorth._fields[1:])
        if self.activation is None:
            raise InputError("There is no table of nodes or seeds.\nEvaluate with activation=True or worth=True.")
        return {"id": list(self.activation), "probability": list(self.activation.values())}


@dataclass(frozen=True, repr=False, kw_only=True)
class Solution(_Spread, Reported):
    """The seeds, best first, and a proof of how good they are."""

    gains: list[float]
    """What each seed adds to those before it."""
    exact_gains: bool
    gap: float
    """1 - lower_bound / upper_bound."""
    added_gap: float
    """The gap on what the seeds add to the spread of the already-seeded nodes; `gap` if there are none."""
    cost: float
    """Of the seeds together; their number if the nodes have no costs."""
    least_cost: float | None
    """With `reach`: no seeds that cost less get there."""
    least_share: float | None
    """With `fair`: a lower bound on the least group's share."""
    least_share_bound: float | None
    """With `fair`: an upper bound on it for any seeds."""
    plain_spread: float | None
    """With `fair`: the spread of the seeds that would be chosen without it."""
    _abridged: Abridged

    def _totals(self) -> list[float]:
        """The spread of the first 0, 1, ... k seeds."""
        free = any(self._recipe.setting.options["nodes"].get("seeded", ()))
        return list(accumulate(self.gains, initial=max(self.spread - sum(self.gains), 0.0) if free else 0.0))

    def _columns(self) -> dict[str, list[Any]]:
        names = self._recipe.names("name", self._recipe.record["seeds"])
        return {"id": self.seeds, "gain": self.gains, "spread": self._totals()[1:]} | names

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws spread against the number of seeds, with the proven limit, on `ax` or on a new figure."""
        priced = self._recipe.setting.options["nodes"].get("cost") and (
            self._recipe.options["budget"] is not None or self.least_cost is not None
        )
        limit = "Proven limit at this cost" if priced else f"Proven limit for k = {len(self.seeds):,}"
        ax = axes_or_new(ax)
        ax.plot(self._totals(), marker="o" if len(self.seeds) <= 30 else "", label="These seeds, added in order")
        ax.axhline(self.upper_bound, linestyle="--", color="grey", label=limit)
        return label_seed_axes(ax)

    def explain(self, *, time_limit: float | None = None, progress: Progress = None) -> Explanation:
        """Tells whom each seed reaches, who could take its place, and how much single campaigns differ.

        It keeps to the options of `solve`, but for a `time_limit` given here. Raises `Interrupted` on Ctrl-C.
        """
        return explain_solution(self, self._recipe, time_limit, progress)

    def _page(self, context: dict[str, Any]) -> str:
        page, failure = _core.solution_report(self._recipe.setting.problem(), self._recipe.record, context)
        if failure is not None:
            raise failure
        return page

    def __repr__(self) -> str:
        opening, rows, conclusion = self._abridged
        return "\n\n".join(filter(None, [opening, "\n".join(rows), conclusion]))
