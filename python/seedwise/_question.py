"""What `solve`, `curve` and `compare` share: their options, and the way from these to the library and back."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, cast

from . import _core
from ._messages import InputError, Note
from ._progress import Progress
from ._report import Recipe, describe_call
from ._setting import MODEL_OPTIONS, ModelOptions, prepare


def with_memory_in_bytes(options: dict[str, Any]) -> dict[str, Any]:
    """The options of any long computation, as the library takes them."""
    limit = options["memory_limit"]
    return options | {"memory_limit": None if limit is None else _core.parse_size(str(limit))}


class Question:
    """A call's problem and options, ready for the library. Keywords that are not in `own` are `ModelOptions`."""

    def __init__(
        self, graph: Any, k: int | None, reach: float | str | None, keywords: Mapping[str, Any], own: list[str]
    ) -> None:
        rest: dict[str, Any] = dict(keywords)
        self.progress: Progress = rest.pop("progress", None)
        model, prob, nodes = rest.pop("model", "ic"), rest.pop("prob", None), rest.pop("nodes", None)
        names = [name for name in own if name not in ("progress", "model", "prob", "nodes")]
        self.options = with_memory_in_bytes({"k": k, "reach": reach} | {name: rest.pop(name, None) for name in names})
        self._arguments = self.options | {"model": model, "prob": prob, "nodes": nodes}
        self._arguments |= {name: rest.get(name) for name in MODEL_OPTIONS}
        self._prepared = prepare(graph, model, prob, nodes, self.options, cast(ModelOptions, rest))
        self.problem = self._prepared.problem
        self.source = self._prepared.setting.source
        if isinstance(reach, str):
            try:
                self.options["reach"] = _core.parse_reach(reach, self.problem)
            except InputError as error:
                raise InputError(f"reach: {error}") from None

    @property
    def notes(self) -> list[Note]:
        """On how the problem was read."""
        return self._prepared.notes

    def nodes(self, indices: list[int]) -> list[Any]:
        """The caller's own node objects."""
        return list(map(self.source.node, indices))

    def fields(self, function: str, record: dict[str, Any], summary: str, **arguments: Any) -> dict[str, Any]:
        """The library's answer, with what every result of a question has."""
        setting = self._prepared.setting
        call = describe_call(function, setting, self._arguments | arguments)
        recipe = Recipe(setting, self.options, record, call)
        notes = record.get("solution", {}).get("notes", []) + record["notes"]
        common = self._prepared.common_fields(record | {"notes": notes}, "solve")
        return record | common | {"_summary": summary, "_recipe": recipe}
