"""One browser tab. Its script sends what the user did; this answers with the panels as they now are."""

from __future__ import annotations

import asyncio
import json
from functools import partial
from typing import Any

from bokeh.core.properties import String
from bokeh.document import Document
from bokeh.model import DataModel

from .chart import Chart, chart_rows
from .data import File
from .form import unused
from .job import in_background
from .network_plot import NetworkPlot
from .panels import Search, page, panels
from .workspace import Workspace

_QUICK_SECONDS = 0.7
_MOST_FOUND = 8
_MOST_SEEDED_MARKED = 200


class Wire(DataModel):
    """Two texts of JSON, which Bokeh keeps the same here and in the browser."""

    request = String(default="")
    state = String(default="")


def _flags(workspace: Workspace) -> dict[str, bool]:
    """Classes of the page's body."""
    job, picture = workspace.job, workspace.picture
    return {
        "file": "network" in workspace.files,
        "busy": job is not None,
        "slow": job is not None and job.seconds > _QUICK_SECONDS,
        "stale": job is not None and job.stage in ("Starting", "Reading", "Solving"),
        "outdrawn": picture is not None and picture.answer is not workspace.answer,
        "unread": any(part is not None and bool(part.error) for part in (workspace.data, workspace.table)),
    }


class Tab:
    def __init__(self, workspace: Workspace, document: Document) -> None:
        self._workspace, self._document = workspace, document
        self._wire: Any = Wire(name="wire")
        self._plot, self._chart = NetworkPlot(self._select), Chart()
        self._selected: tuple[File, str] | None = None
        """By label, so that it outlasts another reading of the same file."""
        self._search = Search("", [])
        self._searching: asyncio.Task[None] | None = None
        self._heard = 0
        """The number of the last request. The script sets its controls only once all that it sent has been heard."""
        self._is_due = False

    @classmethod
    def open(cls, workspace: Workspace, document: Document) -> None:
        tab = cls(workspace, document)
        document.title = "seedwise"
        document.template, variables = page()
        document.template_variables.update(variables)
        for root in (tab._plot.figure, tab._chart.figure, tab._wire):
            document.add_root(root)
        tab._wire.on_change("request", lambda attr, old, new: tab._hear(json.loads(new)))
        workspace.listeners.add(tab._changed)
        document.on_session_destroyed(lambda context: workspace.listeners.discard(tab._changed))

    def _hear(self, request: dict[str, Any]) -> None:
        workspace, action, value = self._workspace, request["action"], str(request.get("value", ""))
        self._heard = int(request["number"])
        match action:
            case "set":
                workspace.change({str(request["name"]): value})
            case "source" | "target" | "prob_column":
                workspace.give_role(action, value)
            case "header" | "reset_columns":
                workspace.reset_columns(first_row_is_header=action == "header")
            case "own_nodes" | "no_nodes":
                workspace.open("nodes", workspace.files.get("network") if action == "own_nodes" else None)
            case "pin" | "ban" | "start" | "free" if (node := self._node(value)) is not None:
                workspace.mark(node, {"start": "source", "free": ""}.get(action, action))
            case "select" | "go_to":
                self._select(node := self._node(value))
                self._search = Search("", [])
                if action == "go_to" and node is not None:
                    self._plot.go_to(node)
            case "search":
                self._search = Search(value.strip(), None)
                if self._searching is None or self._searching.done():
                    self._searching = asyncio.create_task(self._find())
            case "free_all":
                workspace.free_all()
            case "stop":
                workspace.stop()
            case "fit":
                self._plot.fit()
        self._changed()

    def _node(self, number: str) -> int | None:
        table = self._workspace.table
        is_node = table is not None and number.isdecimal() and int(number) < table.data.core.node_count()
        return int(number) if is_node else None

    def _select(self, node: int | None) -> None:
        table = self._workspace.table
        self._selected = None if node is None or table is None else (table.data.file, table.data.core.label(node))
        self._changed()

    async def _find(self) -> None:
        """One search at a time, and then only the latest."""
        while self._search.found is None and (table := self._workspace.table) is not None:
            text = self._search.text
            found = await in_background(partial(table.search, text, _MOST_FOUND)) if text else []
            if text == self._search.text and table is self._workspace.table:
                self._search = Search(text, [(node, table.full_title(node)) for node in found])
        self._changed()

    def _changed(self) -> None:
        """Bokeh lets a document change only under its lock. Many changes come to one refresh."""
        if not self._is_due:
            self._is_due = True
            self._document.add_next_tick_callback(self._refresh)

    def _refresh(self) -> None:
        self._is_due = False
        workspace, table = self._workspace, self._workspace.table
        selected = None
        if table is not None and self._selected is not None and self._selected[0] == table.data.file:
            selected = table.data.core.find(self._selected[1])
        marked = workspace.marked()
        marked += [] if table is None else [(node, "seeded") for node in table.seeded[:_MOST_SEEDED_MARKED]]
        heading, rows = chart_rows(workspace)
        state = {
            "heard": self._heard,
            "form": workspace.form,
            "unused": sorted(unused(workspace.form)),
            "flags": _flags(workspace) | {"chart": bool(rows)},
            "panels": panels(workspace, selected, self._search, heading),
        }
        self._document.hold("combine")
        try:
            self._plot.show(workspace.picture, marked, selected)
            self._chart.show(rows)
            self._wire.state = json.dumps(state)
        finally:
            self._document.unhold()
