"""The user's two files, as they were read: the network, and the node table."""

from __future__ import annotations

import heapq
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import _core
from .._messages import InputError, Note, library_notes
from .._network import Network
from .form import NODE_TEXTS, READING, Form

ROLES = ("source", "target", "prob_column")
_ROWS_SHOWN = 6
_MOST_COLUMNS = 60
_COLUMN = re.compile(r'column (".*?"|\d+)(?=[ .,])')
_NAMES = re.compile(r'"[^"]*"(?:, "[^"]*")*')


@dataclass(frozen=True)
class File:
    path: Path
    name: str
    """What the user calls it. For an upload this came with the request, and is never opened."""


@dataclass
class Preview:
    """The top of a table."""

    header: list[str] | None = None
    rows: list[list[str]] = field(default_factory=list)

    @classmethod
    def of(cls, file: File, options: dict[str, Any]) -> Preview:
        """Where the options do not fit the file, it is shown without them, so that they can be put right."""
        found = []
        for tried in (options, {"sheet": options.get("sheet")}):
            with suppress(InputError):
                has_header, rows = _core.first_rows(file.path, tried, _ROWS_SHOWN)
                width = min(max(map(len, rows), default=0), _MOST_COLUMNS)
                rows = [(row + [""] * width)[:width] for row in rows]
                if has_header:
                    return cls(rows[0], rows[1:])
                found = rows
        return cls(None, found)

    @property
    def columns(self) -> list[str]:
        """As an option names them: by title where that is plain, and else by number."""
        titles = self.header or [""] * (len(self.rows[0]) if self.rows else 0)
        alike = [title.strip().lower() for title in titles]
        return [
            title if title and not title.isdigit() and alike.count(alike[place]) == 1 else str(place + 1)
            for place, title in enumerate(titles)
        ]

    def column_called(self, phrase: str) -> str | None:
        """The column that a note calls `"title"` or `3`."""
        for place, column in enumerate(self.columns):
            if phrase == str(place + 1) or (self.header and phrase == f'"{_core.printable(self.header[place])}"'):
                return column
        return None


def reading_options(form: Form) -> dict[str, Any]:
    """The keywords of `Network`."""
    options: dict[str, Any] = {name: form[name] for name in READING if form[name] and name != "direction"}
    return options | ({form["direction"]: True} if form["direction"] else {})


class Data:
    """A network's file, read with some options. If that failed, `network` is None and `error` says why."""

    def __init__(self, file: File, options: dict[str, Any]) -> None:
        self.file, self.options = file, options
        self.network: Network | None = None
        self.notes: list[Note] = []
        self.error = ""
        try:
            self.network = Network(file.path, **options)
            self.network._source.name = file.name
            self.notes = self.network.notes
        except InputError as error:
            self.error = str(error)
        # The first note says how the file was read. A format with no columns has no preview.
        columns = _COLUMN.findall(self.notes[0].text.partition("Influence runs")[2]) if self.notes else []
        is_table = bool(self.error) or len(columns) >= 2
        self.preview = Preview.of(file, options | {"null": None}) if is_table else Preview()
        if options.get("reverse") and "(reversed)" in "".join(note.text for note in self.notes[:1]):
            columns[:2] = reversed(columns[:2])
        found = dict(zip(ROLES, map(self.preview.column_called, columns), strict=False))
        self.first_prob, self.weights_fault = self._first_probability()
        self.roles: dict[str, str | None] = {role: found.get(role) or options.get(role) for role in ROLES}

    def _first_probability(self) -> tuple[str, str]:
        """The choice that the page starts from; and if the file has weights but that is not "file", why."""
        if self.network is None:
            return "wc", ""
        fault = ""
        for choice in ("file", "normalize") if self.core.has_weights() else ():
            try:
                _core.make_problem(self.core, {"prob": None if choice == "file" else choice})
                return choice, fault
            except InputError as error:
                fault = fault or str(error).partition("\n")[0]
        # In a tree, 1 / in-degree makes every edge certain.
        return "constant" if self.network.edges < self.network.nodes else "wc", fault

    @property
    def core(self) -> _core.Network:
        assert self.network is not None
        return self.network._source.network()

    @cached_property
    def folded_labels(self) -> list[str]:
        return list(map(str.casefold, map(self.core.label, range(self.core.node_count()))))

    def offers(self, option: str) -> list[str]:
        """The sheets or relations that the reader has named as choices for `option`."""
        names: list[str] = []
        for text in [self.error, *(note.text for note in self.notes)]:
            if f"--{option}" in text and (lists := _NAMES.findall(text)):
                is_complete = option == "sheet" and not self.error  # It names the one that was read, then the others.
                names += re.findall(r'"([^"]*)"', "".join(lists if is_complete else lists[-1:]))
        return names


class NodeTable:
    """The node table, read against a network. With no file, every node has the defaults."""

    def __init__(self, data: Data, file: File | None, texts: dict[str, str], costs_count: bool) -> None:
        self.key = (data, file, texts, costs_count)
        self.data, self.file, self.texts = data, file, texts
        self.columns: dict[str, list[Any]] = {}
        """Those of value, cost, attend, candidate, seeded, name and group that are given, with one entry a node."""
        self.notes: list[Note] = []
        self.error = ""
        self.preview = Preview() if file is None else Preview.of(file, {})
        rows = self.preview.rows
        if self.preview.header is None and rows and all(data.core.find(cell) is None for cell in rows[0]):
            self.preview = Preview(rows[0], rows[1:])
        if file is not None:
            try:
                columns, notes = _core.read_nodes(file.path, data.core, costs_count, texts)
                self.columns = {name: entries for name, entries in columns.items() if entries}
                self.notes = library_notes(notes)
            except InputError as error:
                self.error = str(error)

    def get(self, column: str, node: int) -> Any:
        if column in self.columns:
            return self.columns[column][node]
        return {"candidate": True, "seeded": False, "name": "", "group": ""}.get(column, 1.0)

    def title(self, node: int) -> str:
        """The node's name, or else its label."""
        return self.get("name", node) or self.data.core.label(node)

    def full_title(self, node: int) -> str:
        name, label = self.get("name", node), self.data.core.label(node)
        return f"{name} ({label})" if name not in ("", label) else label

    def may_choose(self, node: int) -> bool:
        return bool(self.get("candidate", node) and not self.get("seeded", node))

    @cached_property
    def seeded(self) -> list[int]:
        return [node for node, is_seeded in enumerate(self.columns.get("seeded", ())) if is_seeded]

    @cached_property
    def total_value(self) -> float:
        return float(sum(self.columns["value"]) if "value" in self.columns else self.data.core.node_count())

    def search(self, text: str, most: int) -> list[int]:
        """The nodes whose label or name has `text` in it, the closest first."""
        wanted = text.casefold()
        found = [
            (not entry.startswith(wanted), len(entry), node)
            for entries in (self.data.folded_labels, map(str.casefold, self.columns.get("name", ())))
            for node, entry in enumerate(entries)
            if wanted in entry
        ]
        return list(dict.fromkeys(node for _, _, node in heapq.nsmallest(2 * most, found)))[:most]


def node_texts(form: Form) -> dict[str, str]:
    return {name: form[name] for name in NODE_TEXTS if form[name]}
