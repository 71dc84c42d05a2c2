"""The result of any question in one shape: the chosen nodes, a headline, and what is proven."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._messages import InputError
from .ask import PINS_FILE, Ask, csv_text
from .wording import DOWN, UP, count, figure, percent, shown

_ENDINGS = {
    "interrupted": "You stopped the run. The bounds hold; the command would run to the end.",
    "bound_stalled": "The bound could not be brought closer.",
    "time_limit": "The time ran out. The bounds hold.",
    "memory_limit": "Memory ran short. The bounds hold.",
}
_CONTENDERS = {"seedwise": "These seeds", "degree": "Most edges", "pagerank": "Top PageRank", "random": "At random"}


class Bar(NamedTuple):
    name: str
    text: str
    length: float
    """From 0 to 1."""
    is_ours: bool = True


class Score(NamedTuple):
    """What a question makes as large as it can."""

    value: float
    unit: str


@dataclass
class Answer:
    ask: Ask
    result: Any
    chosen: list[int]
    """The pinned nodes, then those that the library chose."""
    lead: str
    big: str
    small: str
    proven: float
    """The share of the best possible that is proven."""
    proof: str
    score: Score
    gains: dict[int, float] = field(default_factory=dict)
    bars_title: str = ""
    bars: list[Bar] = field(default_factory=list)

    @property
    def verdict(self) -> str:
        if self.result.status == "optimal":
            return "Proven optimal"
        return f"At least {percent(self.proven, 3, DOWN)} of the best possible"

    @property
    def fine_print(self) -> str:
        result = self.result
        parts = [
            "This is certain." if result.certain else f"With {percent(result.confidence, 6, DOWN)} confidence.",
            "Among choices that keep your pins and bans." if self.ask.is_constrained else "",
            _ENDINGS.get(result.status, ""),
        ]
        return " ".join(filter(None, parts))

    def downloads(self, title: str = "") -> dict[str, tuple[str, Callable[[], str]]]:
        """Each file's name, and what makes its text."""
        files = {
            "seeds": (f"{'nodes' if self.ask.question in ('block', 'detect') else 'seeds'}.csv", self._table),
            "report": ("report.html", lambda: self.result.to_html(title=title or None)),
            "command": ("repeat.sh", lambda: f'#!/bin/sh\n{self.ask.command()} "$@"\n'),
        }
        return files | ({"pins": (PINS_FILE, lambda: self.ask.pins_table)} if self.ask.is_constrained else {})

    def _table(self) -> str:
        table, nodes = self.ask.table, self.chosen
        columns = {
            "id": [table.data.core.label(node) for node in nodes],
            "name": [table.get("name", node) for node in nodes] if "name" in table.columns else None,
            "gain": [self.gains.get(node) for node in nodes] if self.gains else None,
            "cost": [table.get("cost", node) for node in nodes] if "cost" in table.columns else None,
            "pinned": [node in self.ask.pins for node in nodes] if self.ask.pins else None,
        }
        given: dict[str, Any] = {name: column for name, column in columns.items() if column is not None}
        return csv_text(given, zip(*given.values(), strict=True))


def _indices(ask: Ask, labels: list[str]) -> list[int]:
    return [node for label in labels if (node := ask.table.data.core.find(label)) is not None]


def _ratio(lower: float, upper: float) -> float:
    return min(lower / upper, 1.0) if upper > 0 else 1.0


def _about(result: Any) -> str:
    return "" if getattr(result, "exact", False) else "about "


def _estimate(result: Any, number: float) -> str:
    return figure(number, 3 if _about(result) else 5)


def _unit(ask: Ask) -> str:
    return "in value" if "value" in ask.table.columns else "nodes"


def _seeds_text(ask: Ask, nodes: list[int], noun: str = "seed") -> str:
    cost = sum(ask.table.get("cost", node) for node in nodes)
    return count(len(nodes), noun) + (f" costing {figure(cost, 6)}" if "cost" in ask.table.columns else "")


def _spread_answer(ask: Ask, result: Any, labels: list[str], spread: float, lower: float, upper: float) -> Answer:
    chosen, total = [*ask.pins, *_indices(ask, labels)], ask.table.total_value
    proof = f"These reach at least {figure(lower, 4, DOWN)} on average, and no others more than {figure(upper, 4, UP)}."
    return Answer(
        ask,
        result,
        chosen,
        lead=f"{_seeds_text(ask, chosen)} {'reaches' if len(chosen) == 1 else 'reach'} {_about(result)}",
        big=_estimate(result, spread),
        small=f"of {figure(total)} {_unit(ask)} ({percent(_ratio(spread, total), 2)})",
        proven=_ratio(lower, upper),
        proof="No other choice reaches further." if result.status == "optimal" else proof,
        score=Score(spread, _unit(ask)),
    )


def _solve(ask: Ask, result: Any) -> Answer:
    answer = _spread_answer(ask, result, result.seeds, result.spread, result.lower_bound, result.upper_bound)
    answer.gains = dict(zip(_indices(ask, result.seeds), result.gains, strict=True))
    if result.groups:
        groups = sorted(result.groups, key=lambda group: group.share)
        answer.bars_title = "Share reached of each group"
        answer.bars = [Bar(shown(g.name), percent(g.share, 2), _ratio(g.share, groups[-1].share)) for g in groups]
    if result.least_share is not None:
        answer.proven = _ratio(result.least_share, result.least_share_bound)
        answer.proof = (
            f"At least {percent(result.least_share, 3, DOWN)} of every group is reached on average, "
            f"and no seeds give every group more than {percent(result.least_share_bound, 3, UP)}."
        )
        answer.score = Score(100 * min(group.share for group in result.groups), "points of the least group's share")
    return answer


class _TargetAnswer(Answer):
    @property
    def verdict(self) -> str:
        if self.result.status == "optimal":
            return super().verdict
        is_reached = self.result.lower_bound >= self.result._recipe.options["reach"] * (1 - 1e-9)
        return "Proven to reach the target" if is_reached else "Not proven to reach the target"


def _target(ask: Ask, result: Any) -> Answer:
    answer = _TargetAnswer(**vars(_solve(ask, result)))
    is_priced = "cost" in ask.table.columns
    cost, least = result.cost + ask.pins_cost, (result.least_cost or 0) + ask.pins_cost
    answer.lead = f"To reach {shown(ask.options['reach'])} it takes"
    answer.small = f"{_seeds_text(ask, answer.chosen).partition(' ')[2]}: {_about(result)}{answer.big} {_unit(ask)}"
    answer.big = figure(len(answer.chosen))
    answer.proven = _ratio(least, cost)
    answer.proof = (
        f"No seeds that cost less than {figure(least, 6, DOWN)} get there."
        if is_priced
        else f"It cannot be done with fewer than {count(math.floor(least), 'seed')}."
    )
    answer.score = Score(-cost, "of budget" if is_priced else "seeds")
    return answer


def _curve(ask: Ask, result: Any) -> Answer:
    if not result.points:
        raise InputError("There is no seed left to add.\nRaise “How many”.")
    last = result.points[-1]
    return _spread_answer(ask, result, result.seeds(last.k), last.spread, last.lower_bound, last.upper_bound)


def _compare(ask: Ask, result: Any) -> Answer:
    ours, most = result.contenders[0], max(row.spread for row in result.contenders)
    answer = _spread_answer(ask, result, ours.seeds, ours.spread, ours.lower_bound, result.upper_bound)
    answer.bars_title = "Reach, by how the seeds are chosen"
    answer.bars = [
        Bar(_CONTENDERS[row.name], _estimate(result, row.spread), _ratio(row.spread, most), row is ours)
        for row in result.contenders
    ]
    return answer


def _robust(ask: Ask, result: Any) -> Answer:
    chosen, spreads = [*ask.pins, *_indices(ask, result.seeds)], [row.spread for row in result.scenarios]
    return Answer(
        ask,
        result,
        chosen,
        lead=f"Whichever guess is right, {_seeds_text(ask, chosen)} will get at least",
        big=percent(result.worst_share, 3, DOWN),
        small="of the best reach for it",
        proven=_ratio(result.worst_share, result.share_bound),
        proof=f"For any seeds, the worst guess leaves at most {percent(result.share_bound, 3, UP)}.",
        score=Score(spreads[0], f"{_unit(ask)} under the first guess"),
        bars_title="Reach under each guess; the drawing shows the first",
        bars=[
            Bar(shown(row.name), figure(row.spread, 3), _ratio(row.spread, max(spreads))) for row in result.scenarios
        ],
    )


def _block(ask: Ask, result: Any) -> Answer:
    chosen = _indices(ask, result.blocked)
    origin = count(len(result.sources), "source") if result.sources else "a random node"
    rows = {"These nodes": result.spread, "Most edges": result.degree_spread, "No one": result.unblocked}
    return Answer(
        ask,
        result,
        chosen,
        lead=f"With {_seeds_text(ask, chosen, 'node')} blocked, a spread from {origin} reaches about",
        big=figure(result.spread, 3),
        small=f"{_unit(ask)}, not {figure(result.unblocked, 3)}",
        proven=1 - result.gap,
        proof=f"These save at least {figure(result.least_saving, 4, DOWN)} on average, "
        f"and no others more than {figure(result.most_saving, 4, UP)}.",
        score=Score(-result.spread, _unit(ask)),
        bars_title="What is left, by who is blocked",
        bars=[
            Bar(n, figure(left, 3), _ratio(left, max(rows.values())), n == "These nodes") for n, left in rows.items()
        ],
    )


def _detect(ask: Ask, result: Any) -> Answer:
    sensors = _indices(ask, result.sensors)
    chosen = [*ask.pins, *sensors]
    return Answer(
        ask,
        result,
        chosen,
        lead=f"Watching {_seeds_text(ask, chosen, 'node')} sees {_about(result)}",
        big=percent(result.chance),
        small="of outbreaks from a random node",
        proven=_ratio(result.lower_bound, result.upper_bound),
        proof=f"These see at least {percent(result.lower_bound, 4, DOWN)}, "
        f"and no others more than {percent(result.upper_bound, 4, UP)}.",
        score=Score(100 * result.chance, "percentage points"),
        gains=dict(zip(sensors, result.gains, strict=True)),
    )


_WORDERS = {
    "solve": _solve,
    "target": _target,
    "curve": _curve,
    "compare": _compare,
    "robust": _robust,
    "block": _block,
    "detect": _detect,
}


def answer_of(ask: Ask, result: Any) -> Answer:
    return _WORDERS[ask.question](ask, result)
