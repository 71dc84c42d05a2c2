"""Brings results that an earlier release pickled up to today's fields."""

from __future__ import annotations

from typing import Any

from ._abridged import Abridged

_ESTIMATED_GAINS = "are estimates; their sum"


def _added_gap(record: dict[str, Any], seeded: bool) -> float:
    """Where the stored figures do not tell what the seeded nodes reach alone, nothing is proven about the rest."""
    if not seeded or record["gap"] == 0:
        return float(record["gap"])
    if not record["exact"] or "gains" not in record:
        return 1.0
    open_part = record["upper_bound"] - record["lower_bound"]
    return float(open_part / (open_part + sum(record["gains"])))


def _complete_record(record: dict[str, Any], seeded: bool) -> None:
    record.setdefault("certain", record["confidence"] == 1)
    if "gap" in record:
        record.setdefault("added_gap", _added_gap(record, seeded))
    if "gains" in record:
        noted = any(_ESTIMATED_GAINS in note["text"] for note in record["notes"])
        sampled = record["method"] == "sampling" and record["structure"] in ("cyclic", "dag")
        record.setdefault("exact_gains", record["exact"] and not noted and not sampled)
    if "solution" in record:
        _complete_record(record["solution"], seeded)


def _count_overlaps(contenders: list[Any], records: list[dict[str, Any]]) -> None:
    for contender, record in zip(contenders, records, strict=True):
        contender.overlap = record.setdefault("overlap", len(set(record["seeds"]) & set(records[0]["seeds"])))


def upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """The state of a result, with the fields that its release did not have yet."""
    if "structure" in state and "tree" not in state:
        state = state | {"tree": state["structure"].endswith("forest")}
    if "exact" in state and "seeds" in state:
        state = {"groups": []} | state
    if "least_cost" in state:
        state = dict.fromkeys(["least_share", "least_share_bound", *["plain_spread"] * ("gains" in state)]) | state
    if "contenders" in state:
        _count_overlaps(state["contenders"], state["_recipe"].record["contenders"])
    if "gains" in state and "seeds" in state and "_abridged" not in state:
        opening, *table, conclusion = state["_summary"].rstrip().split("\n\n")
        state = state | {"_abridged": Abridged.of(opening, table[0].split("\n") if table else [], conclusion)}
    if state.get("confidence") is None or "certain" in state:
        return state
    if "_recipe" not in state:
        return state | {"certain": state["confidence"] == 1}
    recipe = state["_recipe"]
    _complete_record(recipe.record, any(recipe.setting.options["nodes"].get("seeded", ())))
    new = recipe.record.keys() & {"certain", "added_gap", "exact_gains"}
    return state | {name: recipe.record[name] for name in new}
