"""The reusable network."""

from __future__ import annotations

import os
from typing import Any, Unpack

from ._messages import Note, raise_warnings
from ._notebook import entries_html, framed
from ._sources import FileSource, MemorySource, ReadOptions, Source


def check_keywords(options: ReadOptions) -> None:
    for name in options.keys() - ReadOptions.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")


class Network:
    """A graph that has been read once, to be solved or evaluated many times. Later changes to the graph do not show.

    Args:
        graph: A path; a NetworkX or igraph graph; a pandas, Polars or Arrow table; an adjacency matrix; an array
            with one edge a row, or a tuple of arrays (sources, targets[, probabilities]); or a list of tuples.
        source, target: A table's columns, by name or number from 1. Influence runs from source to target.
        prob_column: The column or edge attribute that holds probabilities or weights.
        reverse: Turn every edge round.
        undirected: Let every edge work both ways. An undirected graph object does so already.
        null: A further mark, or a list of them, for "no node here" in a table, such as 0.
        format: A file's format, if it is not recognised; for a table or array, "edgelist" or "matrix".
        sheet: The sheet of a workbook, or the file in an archive, by name or number from 1.
        layer: The one relation to read, where a file or table has several.
        threads: For reading a file. Default: every core.
    """

    def __init__(self, graph: Any, *, threads: int | None = None, **options: Unpack[ReadOptions]) -> None:
        check_keywords(options)
        is_path = isinstance(graph, str | os.PathLike)
        self._source: Source = FileSource(graph, options, threads) if is_path else MemorySource(graph, options)
        self._options = options
        raise_warnings(self._source.notes)

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return self._source.network().node_count()

    @property
    def edges(self) -> int:
        """The number of directed edges, without self-loops and with repeats counted once."""
        return self._source.network().edge_count()

    @property
    def notes(self) -> list[Note]:
        """How the graph was read, with every guess and repair."""
        return list(self._source.notes)

    def __repr__(self) -> str:
        return f"<seedwise.Network: {self.nodes:,} nodes, {self.edges:,} edges>"

    def _repr_html_(self) -> str:
        notes = [(note.level.replace("info", "note").title(), note.text) for note in self.notes]
        return framed(entries_html([("Network", f"{self.nodes:,} nodes, {self.edges:,} edges"), *notes]))
