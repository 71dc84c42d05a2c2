"""A solution's summary, with only its first seeds."""

from __future__ import annotations

from typing import NamedTuple

MOST_SEEDS_SHOWN = 20


class Abridged(NamedTuple):
    opening: str
    rows: list[str]
    conclusion: str

    @classmethod
    def of(cls, opening: str, table: list[str], conclusion: str) -> Abridged:
        """`table` has a header, and a line for each seed."""
        hidden = len(table) - 1 - MOST_SEEDS_SHOWN
        rows = table[: MOST_SEEDS_SHOWN + 1] + ([f"  ... and {hidden:,} more"] if hidden > 0 else [])
        return cls(opening.rstrip(), rows, conclusion.rstrip())
