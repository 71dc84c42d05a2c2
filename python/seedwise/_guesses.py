"""What `learn` and `robust` return."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _core
from ._base import WithPage
from ._messages import InputError
from ._network import Network
from ._results import axes_or_new, columns_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Holdout(NamedTuple):
    """How well a log was predicted, over its cases: each item, with each user whom an in-neighbour preceded."""

    cases: int
    log_loss: float
    constant_log_loss: float
    predicted: float
    observed: int


class Scenario(NamedTuple):
    """The robust seeds under one guess. `upper_bound` is on the best seeds for it, and `share` is proven.

    `own_seeds` are those of `solve` for this guess alone, and `own_spreads` estimate their spread under each guess.
    """

    name: str
    spread: float
    lower_bound: float
    upper_bound: float
    share: float
    own_seeds: list[Any]
    own_spreads: list[float]


@dataclass(frozen=True, repr=False, kw_only=True)
class Learned(WithPage):
    """Probabilities that were learned from a log. A log shows association, not cause."""

    items: int
    adoptions: int
    """By users of the network, without repeats."""
    explained: int
    """Those that came after an in-neighbour's."""
    outside: int
    """Rows whose users are not in the network."""
    tried_edges: int
    constant: float
    """The one probability that fits best."""
    shrinkage: float | None
    """The pseudo-trials that draw each edge toward the constant; None if every edge gets the constant."""
    holdout: Holdout | None
    confidence: None = None
    """Nothing is proven."""
    status: str

    @property
    def probabilities(self) -> list[tuple[Any, Any, float]]:
        """Each edge as (source, target, p), with the caller's own nodes."""
        return list(zip(*self._columns().values(), strict=True))

    @property
    def network(self) -> Network:
        """All nodes, and the edges with their probabilities: a graph for `solve` and the other functions."""
        source = self._recipe.setting.source
        return Network([*((source.node(index),) for index in range(self.nodes)), *self.probabilities])

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Writes the columns source, target and p."""
        _core.write_learned(path, self._recipe.setting.network())

    def to_dict(self) -> dict[str, Any]:
        """The fields, as the command line's JSON has them."""
        return super().to_dict() | {"holdout": None if self.holdout is None else self.holdout._asdict()}

    def _columns(self) -> dict[str, list[Any]]:
        setting = self._recipe.setting
        offsets, sources = _core.learned_arcs(setting.source.network(setting.column))
        targets = np.repeat(np.arange(self.nodes), np.diff(np.frombuffer(offsets, np.int64)).astype(np.intp))
        nodes = list(map(setting.source.node, range(self.nodes)))
        return {
            "source": [nodes[index] for index in np.frombuffer(sources, np.uint32).tolist()],
            "target": [nodes[index] for index in targets.tolist()],
            "p": np.frombuffer(setting.learned or b"", np.float64).tolist(),
        }

    def _page(self, context: dict[str, Any]) -> str:
        recipe = self._recipe
        return _core.learned_report(recipe.setting.network(), recipe.record, context)


@dataclass(frozen=True, repr=False, kw_only=True)
class RobustSolution(WithPage):
    """One set of seeds for several guesses at the probabilities."""

    seeds: list[Any]
    cost: float
    worst_share: float
    """A lower bound on the least, over the guesses, of spread / the best spread."""
    share_bound: float
    """An upper bound on that least share for any seeds."""
    scenarios: list[Scenario]
    certain: bool
    confidence: float
    """That all the bounds hold together."""
    status: str

    def _columns(self) -> dict[str, list[Any]]:
        return columns_of(self.scenarios, ("name", "spread", "lower_bound", "upper_bound", "share"))

    def _page(self, context: dict[str, Any]) -> str:
        recipe = self._recipe
        return _core.robust_report(recipe.setting.problem(), recipe.record, context)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws how these seeds, and each guess's own, fare under every guess, on `ax` or on a new figure."""
        if not all(row.own_spreads for row in self.scenarios):
            raise InputError("The run ended before the guesses' own seeds were scored.\nGive it more time.")
        spreads = np.array([[row.spread for row in self.scenarios], *(row.own_spreads for row in self.scenarios)])
        best = spreads.max(axis=0)
        shares = np.divide(spreads, best, out=np.ones_like(spreads), where=best > 0)
        names = ["robust", *(f"best for {row.name}" for row in self.scenarios)]
        ax, places, width = axes_or_new(ax), np.arange(len(best)), 0.8 / len(names)
        for number, name in enumerate(names):
            ax.bar(places - 0.4 + (number + 0.5) * width, shares[number], width, label=name.replace("$", r"\$"))
        ax.set_xticks(places, [row.name for row in self.scenarios], parse_math=False)
        ax.set(xlabel="The guess that is right", ylabel="Share of the best spread found")
        ax.legend(loc="lower right")
        return ax
