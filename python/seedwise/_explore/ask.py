"""One run. The call and the command that repeats it are made from the same options, and read the same node table.

A pinned node is `seeded` in that table, and uses up its share of k and of the budget. A banned one is no `candidate`.
"""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import _core
from .._api import compare, curve, solve
from .._interrupted import Interrupted
from .._messages import InputError, Note
from .._outbreaks import block, detect
from .._probabilities import robust
from .data import NodeTable
from .form import Form, number, unused
from .job import Watcher
from .wording import count, figure, shown

PINS_FILE = "pins.csv"
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "solve": solve,
    "target": solve,
    "curve": curve,
    "compare": compare,
    "robust": robust,
    "block": block,
    "detect": detect,
}


def csv_text(header: Iterable[str], rows: Iterable[Iterable[Any]]) -> str:
    """As the command line writes it: a text that a spreadsheet would run as a formula stays text."""

    def cell(entry: Any) -> str:
        if isinstance(entry, str):
            return entry and _core.csv_cell(entry)
        return "" if entry is None else repr(entry).lower()

    return "".join(",".join(map(cell, row)) + "\n" for row in (header, *rows))


def marks_in_force(form: Form, table: NodeTable, marks: Mapping[str, str]) -> list[tuple[int, str]]:
    """`marks` has "pin", "ban" or "source" by label. Blocking has sources in place of pins."""
    idle = "pin" if form["question"] == "block" else "source"
    found = [(table.data.core.find(label), mark) for label, mark in marks.items() if mark != idle]
    return [(node, mark) for node, mark in found if node is not None and (mark == "source" or table.may_choose(node))]


def _probability(form: Form) -> Any:
    """None stands for the file's own."""
    if form["question"] == "robust":
        return [None if guess == "file" else guess for guess in form["guesses"].replace(",", " ").split()]
    if form["prob"] != "constant":
        return None if form["prob"] == "file" else form["prob"]
    if (chance := number(form, "chance")) is None:
        raise InputError("“Chance on an edge” is empty.\nGive a number from 0 to 1.")
    return chance


def _options(form: Form, table: NodeTable) -> dict[str, Any]:
    question, gap = form["question"], number(form, "gap")
    options = {
        "k": number(form, "k", whole=True),
        "budget": number(form, "budget"),
        "reach": form["reach"].strip() if question == "target" else None,
        "model": None if form["model"] == "ic" else form["model"],
        "prob": _probability(form),
        "recovery": number(form, "recovery"),
        "steps": number(form, "steps", whole=True),
        "gap": None if gap is None else float(Decimal(repr(gap)) / 100),
        "name": table.texts.get("name"),
        "group": table.texts.get("group") if question in ("solve", "target", "compare") else None,
        "fair": True if form["fair"] and "fair" not in unused(form) else None,
    }
    if gap is not None and gap >= 100:
        raise InputError("“Gap, in %” must be below 100.")
    if all(options[limit] is None for limit in ("k", "budget", "reach")):
        raise InputError(f"There is no limit yet.\nFill in “How many”{'' if question == 'curve' else ' or “Budget”'}.")
    if options["prob"] is None and not table.data.core.has_weights():
        raise InputError("The file has no weights.\nChoose a “Weight” column under Data, or another “Probability”.")
    return {name: value for name, value in options.items() if value is not None}


def _words(name: str, value: Any) -> list[str]:
    flag = "-k" if name == "k" else "--" + name.replace("_", "-")
    if isinstance(value, list):
        return [word for each in value for word in _words(name, "file" if each is None else each)]
    text = repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return [flag] if value is True else [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def _as_argument(name: str) -> str:
    return f"./{name}" if name.startswith("-") else name


@dataclass(frozen=True)
class Ask:
    table: NodeTable
    question: str
    options: dict[str, Any]
    """As the user set them: before the pinned nodes take their share."""
    pins: tuple[int, ...] = ()
    bans: tuple[int, ...] = ()
    sources: tuple[int, ...] = ()

    @classmethod
    def of(cls, form: Form, table: NodeTable, marks: Mapping[str, str]) -> Ask:
        """Raises InputError."""
        marked = marks_in_force(form, table, marks)
        nodes = (tuple(node for node, mark in marked if mark == wanted) for wanted in ("pin", "ban", "source"))
        return cls(table, form["question"], _options(form, table), *nodes)

    @property
    def is_constrained(self) -> bool:
        return bool(self.pins or self.bans)

    def unconstrained(self) -> Ask:
        return replace(self, pins=(), bans=())

    @property
    def pins_cost(self) -> float:
        return float(sum(Decimal(repr(self.table.get("cost", node))) for node in self.pins))

    @cached_property
    def pins_table(self) -> str:
        """The user's node table, with the pins and bans."""
        table, pins, bans = self.table, set(self.pins), set(self.bans)
        kept = [column for column in table.columns if column not in ("candidate", "seeded")]
        rows = (
            [
                table.data.core.label(node),
                table.get("candidate", node) and node not in bans,
                table.get("seeded", node) or node in pins,
                *(table.columns[column][node] for column in kept),
            ]
            for node in (range(table.data.core.node_count()) if table.columns else [*self.pins, *self.bans])
        )
        return csv_text(["id", "candidate", "seeded", *kept], rows)

    def _keywords(self) -> dict[str, Any]:
        for node in self.pins:
            if self.table.get("attend", node) < 1:  # As `seeded` it would be sure to, and the bounds would be false.
                raise InputError(f'"{shown(self.table.title(node))}" may not attend, so it cannot be pinned.\nFree it.')
        keywords = dict(self.options)
        if self.sources:
            keywords["sources"] = list(map(self.table.data.core.label, self.sources))
        if self.is_constrained:
            keywords |= {text: text for text in ("name", "group") if text in keywords}
        if "k" in keywords:
            if keywords["k"] < len(self.pins):
                raise InputError(f"You have pinned {count(len(self.pins), 'node')}.\nRaise “How many”, or free some.")
            keywords["k"] -= len(self.pins)
        if "budget" in keywords:
            if keywords["budget"] < self.pins_cost:
                raise InputError(f"The pinned nodes cost {figure(self.pins_cost)}.\nRaise “Budget”, or free some.")
            keywords["budget"] = float(Decimal(repr(keywords["budget"])) - Decimal(repr(self.pins_cost)))
        return keywords

    def command(self) -> str:
        """For a POSIX shell, in the folder of the files."""
        data, nodes = self.table.data, PINS_FILE if self.is_constrained else self.table.file and self.table.file.name
        options = data.options | ({"nodes": _as_argument(nodes)} if nodes else {}) | self._keywords()
        words = [word for name, value in options.items() for word in _words(name, value)]
        return shlex.join(["seedwise", _FUNCTIONS[self.question].__name__, _as_argument(data.file.name), *words])

    def run(self, folder: Path, watcher: Watcher) -> Any:
        """The library's result; the best so far if the watcher ends the run. Raises InputError."""
        keywords, nodes = self._keywords(), self.table.file and self.table.file.path
        if self.is_constrained:
            nodes = folder / PINS_FILE
            _core.write_text(nodes, self.pins_table)
        try:
            result = _FUNCTIONS[self.question](self.table.data.network, nodes=nodes, progress=watcher, **keywords)
        except Interrupted as interrupted:
            result = interrupted.result
        result._recipe.call = self.command()
        for what, marked in (("Pinned, and so counted as seeded already", self.pins), ("Banned", self.bans)):
            if marked:
                titles = ", ".join(f'"{shown(self.table.full_title(node))}"' for node in marked)
                result.notes.append(Note("info", f"{what}: {titles}."))
        return result
