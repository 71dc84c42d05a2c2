"""Where a network comes from: a file or the caller's objects. A source pickles without the library's copy of it."""

from __future__ import annotations

import os
from collections import Counter
from functools import cached_property
from typing import Any, TypedDict

import numpy as np

from . import _core
from ._edges import USUAL_NAMES
from ._graphs import graph_edges
from ._messages import InputError, Note, library_notes, refuse_options
from ._rows import table_edges


class ReadOptions(TypedDict, total=False):
    """How to read a graph; see `Network`."""

    source: str | int | None
    target: str | int | None
    prob_column: str | int | None
    reverse: bool
    undirected: bool
    null: object
    format: str | None
    sheet: str | int | None
    layer: str | int | None


def _null_marks(options: ReadOptions) -> list[str]:
    null = options.get("null")
    return [] if null is None else list(map(str, null)) if isinstance(null, list | tuple | set) else [str(null)]


class FileSource:
    """Nodes are the file's labels, as strings."""

    payoff = None

    def __init__(self, path: str | os.PathLike[str], options: ReadOptions, threads: int | None) -> None:
        self.name = os.fspath(path)
        self._path = os.path.abspath(path)
        columns = {name: options.get(name) for name in ("source", "target", "prob_column", "sheet", "layer")}
        self._options = {**options, "null": _null_marks(options), "threads": threads}
        self._options |= {name: str(column) for name, column in columns.items() if column is not None}
        self._stamp = self._file_stamp()
        self._network: _core.Network | None = _core.read_network(path, self._options)
        self.notes = library_notes(self._network.notes())

    def _file_stamp(self) -> tuple[int, int] | None:
        if self.name == "-" or not os.path.isfile(self._path):
            return None
        status = os.stat(self._path)
        return status.st_size, status.st_mtime_ns

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_network": None}

    def network(self, column: str | None = None) -> _core.Network:
        if column not in (None, self._options.get("prob_column")):
            raise InputError(
                f"prob={column!r} is no scheme, and this Network has been read already.\n"
                f"If it is a column, use seedwise.read(path, prob_column={column!r})."
            )
        if self._network is None:
            if self._stamp is None or self._stamp != self._file_stamp():
                raise InputError(f"{self.name} has changed or is gone, and a pickle does not hold a file's network.")
            self._network = _core.read_network(self._path, self._options)
        return self._network

    def default_column(self, model: str, normalize: bool, notes: list[Note]) -> str | None:
        """The reader has chosen."""
        return None

    def node_attributes(self) -> dict[str, list[Any]]:
        """The reader has named those that it passed over."""
        return {}

    def node(self, index: int) -> Any:
        return self.network().label(index)

    def index(self, node: Any) -> int | None:
        return self.network().find(str(node))


class MemorySource:
    """Nodes are the caller's own objects."""

    name = ""

    def __init__(self, graph: Any, options: ReadOptions) -> None:
        refuse_options(options, ("sheet",), "a graph in memory")
        reading: dict[str, Any] = {**options, "null": _null_marks(options)}
        if options.get("layer") is not None:
            reading["layer"] = str(options["layer"])
        if (edges := graph_edges(graph)) is not None:
            refuse_options(options, ("source", "target", "null", "format", "layer"), "a graph or matrix")
        else:
            edges = table_edges(graph, reading)
        column = reading.get("prob_column")
        if not edges.nodes:
            raise InputError("The graph has no nodes.")
        if options.get("reverse"):
            edges.sources, edges.targets = edges.targets, edges.sources
        self._column = None if column is None else str(column)
        if self._column is not None:
            edges.attributes = {self._column: edges.weights(self._column)}
        self._edges = edges
        self._undirected = bool(options.get("undirected"))
        self._networks: dict[str | None, _core.Network] = {}
        self.payoff = edges.payoff if edges.payoff and any(value is not None for value in edges.payoff) else None
        self.notes = edges.notes + self._lookalike_notes()

    def _lookalike_notes(self) -> list[Note]:
        if len(set(map(type, self._edges.nodes))) == 1:
            return []
        [(label, count)] = Counter(map(str, self._edges.nodes)).most_common(1)
        alike = [node for node in self._edges.nodes if str(node) == label]
        return [Note("warning", f"{alike[0]!r} and {alike[1]!r} print alike, but are two nodes.")] if count > 1 else []

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_indices"} | {"_networks": {}}

    def network(self, column: str | None = None) -> _core.Network:
        """With the attribute `column` as its weights, or with none."""
        if column not in self._networks:
            edges = self._edges
            weights = None if column is None else edges.weights(column)
            labels = list(map(str, edges.nodes))
            self._networks[column] = _core.build_network(
                labels, edges.sources, edges.targets, weights, self._undirected, edges.expected
            )
        return self._networks[column]

    def default_column(self, model: str, normalize: bool, notes: list[Note]) -> str | None:
        """The attribute that holds the probabilities if the caller names none."""
        if self._column is not None:
            return self._column
        own, other = ("influence", "activation_prob") if model == "lt" else ("activation_prob", "influence")
        present = {name.lower(): name for name in self._edges.attributes}
        names = (own, (self._edges.weight or "").lower(), *USUAL_NAMES)
        column = next((present[name] for name in names if name in present and name != other), None)
        if column is None and other in present:
            notes.append(Note("warning", f"{other!r} is the other model's attribute. To use it, say prob={other!r}."))
        if column is not None and column.lower() == "weight" and self._edges.from_graph and not normalize:
            if np.any(self._edges.attributes[column] > 1):
                text = f'{column!r} is above 1 on some edges, so it is not used. To scale it, say prob="normalize".'
                notes.append(Note("warning", text))
                return None
            notes.append(Note("warning", f"Guessed that {column!r} holds probabilities; say so with prob={column!r}."))
        return column

    def node_attributes(self) -> dict[str, list[Any]]:
        return self._edges.node_attributes or {}

    @cached_property
    def _indices(self) -> dict[Any, int]:
        return {node: index for index, node in enumerate(self._edges.nodes)}

    def node(self, index: int) -> Any:
        return self._edges.nodes[index]

    def index(self, node: Any) -> int | None:
        try:
            return self._indices.get(node)
        except TypeError:  # Unhashable, so no node.
            return None


Source = FileSource | MemorySource


def locate(source: Source, node: Any, role: str) -> int:
    if (index := source.index(node)) is None:
        raise InputError(
            f"The {role} {node!r} is not a node of the network, whose nodes are such as {source.node(0)!r}."
        )
    return index
