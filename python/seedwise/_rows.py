"""The choice of a reader for whatever has rows: frames, arrays, tuples and views of edges."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._edges import Edges
from ._graphs import dense_edges
from ._messages import InputError, Note, refuse_options
from ._table_edges import frame_edges, listed_edges, names_ends
from ._tables import (
    Table,
    arrays_table,
    frame_table,
    index_table,
    is_frame,
    is_square,
    library_of,
    name_column,
    records_table,
    rows_table,
)

_Options = dict[str, Any]
_COLUMN_OPTIONS = ("source", "target", "prob_column")


def _array_edges(array: Any, options: _Options) -> Edges:
    square = array.ndim == 2 and len(array) == array.shape[1] and array.dtype.kind in "biuf"
    if options.get("format") == "matrix" or (square and len(array) > 3):
        refuse_options(options, ("source", "target", "layer"), "a matrix")
        return dense_edges(array)
    two_rows = array.ndim == 2 and len(array) == 2 and array.dtype.kind in "iu" and not options.get("format")
    if two_rows and array.shape[1] > 3:
        edges = _listed(arrays_table(list(array)), options)
        edges.notes.append(Note("info", "Read the array as a row of sources above a row of targets."))
        return edges
    unclear = square and not options.get("format") and np.all((array >= 0) & (array <= 1))
    if array.ndim != 2 or array.shape[1] not in (2, 3) or unclear:
        raise InputError(
            f"An array of edges needs a row for each, with 2 or 3 columns; this one, of shape {array.shape}, is not "
            'clearly that.\nFor an adjacency matrix say format="matrix", and pass columns as a tuple of arrays.'
        )
    edges = _listed(arrays_table(list(array.T)), options)
    if two_rows and array.shape[1] == 3:
        text = "Read the array's two rows as two edges. If it is an edge_index, with a column for each, transpose it."
        edges.notes.append(Note("warning", text))
    return edges


def _view_edges(view: Any, options: _Options) -> Edges:
    """A NetworkX graph's `edges`, which list an undirected edge once, and may hold keys."""
    kind = type(view).__name__
    rows = list(view)
    if "Multi" in kind and getattr(view, "keys", False):
        rows = [(*row[:2], *row[3:]) for row in rows]
    if kind.startswith(("Edge", "MultiEdge")):
        rows += [(row[1], row[0], *row[2:]) for row in rows]
    return _listed(rows_table(rows), options)


def _listed(table: Table, options: _Options) -> Edges:
    refuse_options(options, ("layer",), "tuples or arrays")
    if options.get("format") not in (None, "edgelist"):
        refuse_options(options, ("format",), "a graph in memory")
    if isinstance(options.get("prob_column"), int):
        options["prob_column"] = name_column(table, options["prob_column"], "prob_column")
    return listed_edges(table, options)


def _named(table: Table, levels: Table, options: _Options, labels: list[Any]) -> Edges:
    """`levels` join the columns where the ends are among them. Numbers count the columns alone."""
    notes = []
    for option in _COLUMN_OPTIONS:
        given = options.get(option)
        if isinstance(given, int) or (given is not None and option != "prob_column"):
            options[option] = name_column(table if isinstance(given, int) else levels | table, given, option)
        if isinstance(given, int) and given in labels and options[option] != str(given):
            text = f"{option}={given} is a number from 1, so it takes the column labelled {options[option]}."
            notes.append(Note("warning", f"{text} For the one labelled {given}, say {option}={str(given)!r}."))
    ends = {options.get("source"), options.get("target")} - {None}
    if levels and (
        len(table) < 2
        or not ends.isdisjoint(levels)
        or (len(ends) < 2 and not names_ends(table) and (len(levels) > 1 or names_ends(levels | table)))
    ):
        table = levels | table
    edges = frame_edges(table, options)
    edges.notes += notes
    return edges


def _frame_edges(frame: Any, options: _Options) -> Edges:
    table, levels = frame_table(frame), index_table(frame)
    if len(table) == 1 and not levels and "pandas" in library_of(frame):
        numbered: Table = {"id": np.asarray(frame.index)}
        levels = numbered if names_ends(numbered | table) else {}
    if is_square(frame) and len(levels) == 1 and not any(options.get(name) for name in _COLUMN_OPTIONS):
        return frame_edges({"": next(iter(levels.values()))} | table, options)
    return _named(table, levels, options, list(frame.columns) if "pandas" in library_of(frame) else [])


def table_edges(graph: Any, options: _Options) -> Edges:
    """The edges of anything with rows. Puts names in place of the numbers of columns in `options`."""
    libraries = library_of(graph)
    if "pandas" in libraries and hasattr(graph, "to_frame") and getattr(graph.index, "nlevels", 1) > 1:
        graph = graph.to_frame("count" if graph.name is None else graph.name)
    if is_frame(graph):
        return _frame_edges(graph, options)
    if isinstance(graph, np.ndarray):
        if graph.dtype.names:
            return _named({name: graph[name] for name in graph.dtype.names}, {}, options, [])
        return _array_edges(np.asarray(graph), options)
    if "networkx" in libraries and "Edge" in type(graph).__name__:
        return _view_edges(graph, options)
    if isinstance(graph, tuple) and graph and not any(isinstance(part, tuple | Mapping) for part in graph):
        if all(isinstance(part, list) or len(getattr(part, "shape", ())) == 1 for part in graph):
            return _listed(arrays_table(graph), options)
    elif isinstance(graph, Iterable) and not isinstance(graph, Mapping | bytes):
        rows = list(graph)
        table = records_table(rows)
        if table is None:
            return _listed(rows_table(rows), options)
        if isinstance(rows[0], Mapping) or len(table) > 3 or names_ends(table):
            return _named(table, {}, options, [])
        return _listed(rows_table(zip(*table.values(), strict=True)), options)
    raise InputError(
        f"Cannot read a graph from a {type(graph).__name__}.\nGive a path, a NetworkX or igraph graph, a pandas, "
        "Polars or Arrow table, a SciPy sparse matrix, NumPy arrays or a list of tuples."
    )
