"""What is drawn: where the nodes lie, and whose audience each is."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .answers import Answer
from .data import NodeTable
from .job import Watcher
from .wording import shown

MOST_NODES_WHOLE = 6000
NODES_IN_A_PART = 1500
PALETTE = (
    *("#2f6fc1", "#e0701a", "#2a9560", "#cc3d52", "#8558c4"),
    *("#0f97a8", "#b58a00", "#d055a5", "#6f8f1e", "#96593a"),
)
INK, OUTBREAK, UNREACHED = "#1b2533", "#cc3d52", "#c9d0d9"
LEAST_CHANCE = 0.02
"""A node that is reached less often than this is drawn as unreached."""


class Layout:
    """The drawn nodes, by their place in `nodes`."""

    def __init__(self, table: NodeTable, problem: _core.Problem, centres: list[int], chance: Any) -> None:
        count = table.data.core.node_count()
        sketch = _core.sketch(problem, centres, chance, count if count <= MOST_NODES_WHOLE else NODES_IN_A_PART)
        self.nodes: NDArray[np.uint32] = sketch["nodes"]
        self.x: NDArray[np.float32] = sketch["x"].astype(np.float32)
        self.y: NDArray[np.float32] = -sketch["y"].astype(np.float32)
        if sketch["tree"]:  # A tree has no distances to keep, so it is stretched toward a square.
            short, long = sorted((self.x, self.y), key=np.ptp)
            short *= min(np.ptp(long) / max(np.ptp(short), 1), 3)
        self.sources: NDArray[np.uint32] = sketch["sources"]
        self.targets: NDArray[np.uint32] = sketch["targets"]
        self.is_thinned: bool = sketch["thinned"]
        self.has_shortcuts = bool(sketch["indirect"].any())
        self.is_whole = len(self.nodes) == count
        self.degrees = np.bincount(np.r_[self.sources, self.targets].astype(np.int64), minlength=len(self.nodes))
        self.places = {node: place for place, node in enumerate(self.nodes.tolist())}


def assign_colours(chosen: list[int], earlier: dict[int, str]) -> dict[int, str]:
    """A seed keeps its colour from one answer to the next, so that the eye can follow what changed."""
    colours: dict[int, str] = {}
    uses = dict.fromkeys(PALETTE, 0)
    for node in sorted(chosen, key=lambda node: node not in earlier):
        colour = earlier.get(node, "")
        if colour not in uses or uses[colour] * len(PALETTE) >= len(chosen):
            colour = min(PALETTE, key=uses.__getitem__)
        colours[node] = colour
        uses[colour] += 1
    return colours


def _channels(colours: list[str]) -> NDArray[np.float64]:
    return np.array([list(bytes.fromhex(colour[1:])) for colour in colours], np.float64)


def _packed(channels: NDArray[np.float64], alpha: Any) -> NDArray[np.uint32]:
    """As 0xRRGGBBAA, which Bokeh sends as one block."""
    red, green, blue = channels.astype(np.uint32).T
    packed: NDArray[np.uint32] = (red << 24 | green << 16 | blue << 8 | np.uint32(255 * alpha)).astype(np.uint32)
    return packed


@dataclass
class Picture:
    answer: Answer
    layout: Layout
    colours: dict[int, str]
    """Of the chosen nodes."""
    owner: NDArray[np.int32]
    """For each node, the place among the chosen of the seed that mainly reaches it, or -1."""
    chance: NDArray[np.float64]
    outcomes: tuple[float, float] | None = None
    """The 5th and 95th percentile of one campaign."""

    @property
    def has_audiences(self) -> bool:
        return self.answer.ask.question not in ("block", "detect")

    @cached_property
    def audience_sizes(self) -> NDArray[Any]:
        """For each chosen node, the expected reach among the nodes that it mainly reaches."""
        reach = self.chance * np.asarray(self.answer.ask.table.columns.get("value", 1.0))
        return np.bincount(self.owner + 1, reach, len(self.answer.chosen) + 1)[1:]

    def standing(self, node: int) -> str:
        """What the answer means for one node."""
        answer, chance = self.answer, float(self.chance[node])
        if node in self.colours:
            return {"block": "Blocked", "detect": "Watched"}.get(answer.ask.question, f"Seed {self._ranks[node]}")
        if answer.ask.question == "detect":
            return "Not watched"
        if chance < LEAST_CHANCE:
            return f"Reached less than {LEAST_CHANCE:.0%} of the time"
        seed = self._seed_titles[self.owner[node]] if self.owner[node] >= 0 else ""
        return f"Reached {round(100 * chance)}% of the time" + (seed and f", mainly from {seed}")

    @cached_property
    def titles(self) -> list[str]:
        """Of the drawn nodes."""
        return [shown(self.answer.ask.table.full_title(node), 100) for node in self.layout.nodes.tolist()]

    @cached_property
    def standings(self) -> list[str]:
        return list(map(self.standing, self.layout.nodes.tolist()))

    @cached_property
    def _ranks(self) -> dict[int, int]:
        return {node: rank for rank, node in enumerate(self.answer.chosen, 1)}

    @cached_property
    def _seed_titles(self) -> list[str]:
        return [shown(self.answer.ask.table.title(node), 40) for node in self.answer.chosen]

    def audience(self, seed: int, most: int) -> list[int]:
        """The other nodes that a seed mainly reaches, the likeliest first."""
        nodes = np.flatnonzero((self.owner == self._ranks[seed] - 1) & (self.chance >= LEAST_CHANCE))
        likeliest = nodes[np.argsort(-self.chance[nodes], kind="stable")[: most + 1]].tolist()
        return [node for node in likeliest if node != seed][:most]

    @cached_property
    def weights(self) -> NDArray[np.float32]:
        """The relative sizes of the drawn nodes."""
        chance = self.chance[self.layout.nodes]
        if self.answer.ask.question == "detect":
            return np.ones(len(chance), np.float32)
        return np.where(chance >= LEAST_CHANCE, 0.65 + 0.75 * np.sqrt(chance), 0.55).astype(np.float32)

    def paints(self, selected: int | None) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """Of the drawn nodes and edges. The hue says whose audience, and its depth how surely.

        A selected seed's audience is shown alone, and any other selected node's edges stand out.
        """
        layout, starts, ends = self.layout, self.layout.sources, self.layout.targets
        owner, chance = self.owner[layout.nodes], self.chance[layout.nodes]
        nobody = OUTBREAK if self.answer.ask.question == "block" else "#5a6778"
        hues = _channels([*(self.colours[node] for node in self.answer.chosen), nobody])[owner]
        grey, is_lit = _channels([UNREACHED]), chance >= LEAST_CHANCE
        is_spotlit = self.has_audiences and selected in self._ranks
        if is_spotlit and selected is not None:
            is_lit &= owner == self._ranks[selected] - 1
        depth = np.minimum(0.4 + 0.8 * np.sqrt(chance), 1)[:, None]
        nodes = np.where(is_lit[:, None], depth * hues + (1 - depth) * 255, grey)

        is_inside = (owner[starts] == owner[ends]) & is_lit[starts] & is_lit[ends]
        ink = min(1.0, 22 / np.sqrt(len(starts) + 1))
        strength = np.sqrt(np.maximum(chance[starts], chance[ends]))
        alpha = np.where(is_inside, (0.15 + 0.55 * ink) * (0.5 + 0.5 * strength), 0.04 + 0.45 * ink)
        edges = np.where(is_inside[:, None], hues[starts], 0.85 * grey)
        if not is_spotlit and selected in layout.places:
            is_its = (starts == layout.places[selected]) | (ends == layout.places[selected])
            edges[is_its], alpha[is_its] = _channels([INK]), 0.7
        return _packed(nodes, 1.0), _packed(edges, alpha)


def picture_of(answer: Answer, earlier: Picture | None, watcher: Watcher) -> Picture:
    ask, recipe = answer.ask, answer.result._recipe
    problem, count = recipe.setting.problem(), ask.table.data.core.node_count()
    owner, chance, outcomes = np.full(count, -1, np.int32), np.zeros(count), None
    colours = dict.fromkeys(answer.chosen, INK)
    if earlier is not None and earlier.answer.ask.table.data is not ask.table.data:
        earlier = None

    def heed(seconds: float, line: str, lower: float, upper: float) -> None:
        watcher(seconds, lower, upper)

    failure = None
    if ask.question == "block":
        options = recipe.options | {"blocked": answer.chosen, "activation": True, "precision": 0.05, "time_limit": 2}
        left, _, failure = _core.evaluate(problem, recipe.record["sources"], options, heed)
        chance = np.array(left["activation"])
    elif ask.question != "detect":
        found, failure = _core.audiences(problem, answer.chosen, recipe.options, heed)
        owner, chance = found["owner"], found["chance"]
        outcomes = None if found["low"] is None else (found["low"], found["high"])
        colours = assign_colours(answer.chosen, {} if earlier is None else earlier.colours)
    if failure is not None:
        raise failure
    if earlier is not None and earlier.layout.is_whole:
        layout = earlier.layout
    else:
        layout = Layout(ask.table, problem, [*ask.sources, *answer.chosen], chance)
    return Picture(answer, layout, colours, owner, chance, outcomes)
