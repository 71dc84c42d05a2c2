"""Edges in memory, in the one form that every kind of input is turned into."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._messages import InputError, Note

Numbers = NDArray[np.float64]
Indices = NDArray[np.uint32]


@dataclass
class Edges:
    """A copy of what is needed of the caller's graph. `sources` and `targets` index `nodes`."""

    nodes: list[Any]
    sources: Indices
    targets: Indices
    attributes: dict[str, Numbers] = field(default_factory=dict)
    """By name, a number for each edge; NaN where the edge has none."""
    payoff: list[Any] | None = None
    """CyNetDiff's node values."""
    from_graph: bool = False
    """Graph libraries use `weight` for counts and lengths, too."""
    notes: list[Note] = field(default_factory=list)
    weight: str | None = None
    """The attribute that a file of this table would take its weights from."""
    expected: dict[str, bool] | None = None
    """Of a table, what its header lets one expect; the library then checks that the network is plausible."""
    node_attributes: dict[str, list[Any]] | None = None
    """A graph's own, as far as they are numbers or text."""

    def add_attribute(self, name: str, values: Sequence[Any] | NDArray[Any]) -> None:
        """Keeps an attribute, unless it is plainly not one of numbers."""
        try:
            numbers = np.array(values, dtype=np.float64)
        except (TypeError, ValueError, OverflowError):
            numbers = None
        if numbers is None or numbers.ndim != 1:
            if name not in USUAL_NAMES and all(np.isnan(_number(value)) for value in values[:100]):
                return
            numbers = np.fromiter(map(_number, values), np.float64, len(values))
        self.attributes[name] = numbers

    def weights(self, name: str) -> Numbers:
        """An attribute that every edge but a self-loop must have."""
        if name not in self.attributes:
            raise InputError(
                f"The edges have no numeric attribute {name!r}; they have {list(self.attributes) or 'none'}.\n"
                'Name one of those, or use prob=0.1, "wc", "wc:S", "trivalency", "uniform:LO:HI" or "normalize".'
            )
        weights = self.attributes[name]
        for edge in np.flatnonzero(~np.isfinite(weights) & (self.sources != self.targets))[:1]:
            source, target = self.nodes[self.sources[edge]], self.nodes[self.targets[edge]]
            raise InputError(
                f"The edge {source!r} -> {target!r} has no finite number for {name!r}.\n"
                'Give every edge one, or use prob="wc".'
            )
        return weights


USUAL_NAMES = ("activation_prob", "influence", "probability", "prob", "p", "weight")


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return np.nan
