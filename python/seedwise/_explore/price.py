"""What the pins and bans cost: an answer, beside the answer to the same question without them."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._api import evaluate
from .answers import Answer
from .job import Watcher
from .wording import UP, figure, percent

_PRECISION = 0.002
_LEAST_SECONDS = 1.0
_MODEL_OPTIONS = ("model", "prob", "recovery", "steps")


class Price(NamedTuple):
    headline: str
    detail: str


def _measure(answer: Answer, watcher: Watcher) -> Any:
    """The two runs' own estimates are too coarse for the difference that one node makes."""
    ask = answer.ask
    options = {name: ask.options[name] for name in _MODEL_OPTIONS if name in ask.options}
    return evaluate(
        ask.table.data.network,
        map(ask.table.data.core.label, answer.chosen),
        nodes=ask.table.file and ask.table.file.path,
        precision=_PRECISION,
        time_limit=max(_LEAST_SECONDS, answer.result.seconds["solve"]),
        progress=watcher,
        **options,
    )


def price_of(kept: Answer, free: Answer, watcher: Watcher) -> Price:
    best, ours, unit, doubt = free.score.value, kept.score.value, kept.score.unit, 0.0
    is_exact = kept.result.status == free.result.status == "optimal"
    if set(kept.chosen) == set(free.chosen):
        return Price("Your pins and bans cost nothing", "The same nodes are chosen without them.")
    if not is_exact and kept.ask.question in ("solve", "curve", "compare") and "fair" not in kept.ask.options:
        with_them, without = _measure(kept, watcher), _measure(free, watcher)
        best, ours = without.spread, with_them.spread
        doubt = sum(each.upper_bound - each.lower_bound for each in (with_them, without)) / 2
    loss = best - ours
    if loss <= doubt + 1e-9 * abs(best):
        detail = "Without them the answer is no better."
        if loss + doubt > 0 and not is_exact:
            detail = f"They lose at most {figure(loss + doubt, 2, UP)} {unit} against the answer without them."
        return Price(f"Your pins and bans cost {'nothing' if is_exact else 'too little to measure'}", detail)
    amount = figure(loss, 3 if is_exact else 2)
    cost = f"{'' if is_exact else 'about '}{amount} {unit.removesuffix('s') if amount == '1' else unit}"
    detail = f"The answer is {percent(loss / abs(best), 2)} worse than without them." if best else ""
    return Price(f"Your pins and bans cost {cost}", detail)
