"""What a result keeps so that it can make its report later, even after pickling."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from . import _core
from ._messages import Note
from ._setting import Setting


def describe_call(function: str, setting: Setting, arguments: dict[str, Any]) -> str:
    """The call, as Python. A graph, a table or a list of seeds in memory stands as a variable."""
    words = [repr(setting.source.name) if setting.source.name else "graph"]
    for key, value in {**arguments, **setting.reading}.items():
        if value is not None:
            plain = os.fspath(value) if isinstance(value, os.PathLike) else value
            in_memory = key in ("nodes", "seeds", "sources", "log", "holdout", "group", "name") and not isinstance(
                plain, str | int
            )
            words.append(f"{key}={key if in_memory else repr(plain)}")
    return f"seedwise.{function}({', '.join(words)})"


@dataclass
class Recipe:
    setting: Setting
    options: dict[str, Any]
    """As the library took them."""
    record: dict[str, Any]
    """As it answered."""
    call: str

    def context(self, notes: list[Note]) -> dict[str, Any]:
        """What a report says about the run."""
        return {
            "name": self.setting.source.name,
            "command": self.call,
            "options": self.options,
            "notes": [note._asdict() for note in notes],
        }

    def chances(self, problem: _core.Problem, seeds: list[int], **options: Any) -> dict[str, Any]:
        """The library's evaluation, with each node's chance of being reached."""
        reach, _, failure = _core.evaluate(problem, seeds, self.options | options | {"activation": True}, None)
        if failure is not None:
            raise failure
        return reach

    def names(self, heading: str, indices: Iterable[int | None]) -> dict[str, list[Any]]:
        """A column with the names of these nodes, or no column if the nodes have none."""
        names = self.setting.options["nodes"].get("name")
        return {heading: [None if index is None else names[index] for index in indices]} if names else {}
