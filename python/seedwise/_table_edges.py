"""The edges of a table in memory. The reader of files says what its columns mean, so that its CSV means the same."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._cells import cell, csv_text, is_missing
from ._edges import Edges
from ._messages import InputError, Note, library_notes
from ._tables import ROW_NAMES, Column, Table, name_column, node_objects

_Numbered = tuple[list[Any], NDArray[np.int64]]
"""The nodes, and each row's two ends among them; -1 is a missing end."""

_SAMPLE_ROWS = 1100
"""A few more than the reader looks at, so that it knows whether there are others."""

_DOUBTFUL_MARKS = (0, -1, -9999, "0", "-1", "-", "none")


def _rows(table: Table, count: int | None = None) -> Iterator[tuple[Any, ...]]:
    columns = (column[:count] for column in table.values())
    plain = (each.tolist() if isinstance(each, np.ndarray) and each.dtype.kind in "iuf" else each for each in columns)
    return zip(*plain, strict=True)


def names_ends(table: Table) -> bool:
    """Whether the names of the columns show which hold the edges."""
    return _core.names_ends([list(table), *(list(map(cell, row)) for row in _rows(table, 200))])


def _number_integers(sources: NDArray[Any], targets: NDArray[Any]) -> _Numbered:
    ids, first, ends = np.unique(np.column_stack([sources, targets]).ravel(), return_index=True, return_inverse=True)
    order = np.argsort(first)
    return ids[order].tolist(), np.argsort(order)[ends].reshape(-1, 2)


def _number_objects(sources: list[Any], targets: list[Any], marks: Collection[str]) -> _Numbered:
    ends: list[Any] = [None] * (2 * len(sources))
    ends[::2], ends[1::2] = sources, targets
    try:
        index = dict.fromkeys(ends, -1)
    except TypeError as error:
        raise InputError(f"Nodes must be hashable: {error}.") from None
    nodes = [x for x in index if (x not in marks if type(x) is str else not (is_missing(x) or str(x) in marks))]
    index.update(zip(nodes, range(len(nodes)), strict=True))
    return nodes, np.fromiter(map(index.__getitem__, ends), np.int64, len(ends)).reshape(-1, 2)


def _number(sources: Column, targets: Column, marks: Collection[str]) -> _Numbered:
    """In order of first appearance, as in a file."""
    if (
        isinstance(sources, np.ndarray)
        and isinstance(targets, np.ndarray)
        and sources.dtype.kind + targets.dtype.kind in ("ii", "uu")
        and not any(marks)
    ):
        return _number_integers(sources, targets)
    return _number_objects(node_objects(sources), node_objects(targets), marks)


def _edges(table: Table, ends: list[str], nodes: list[Any], pairs: NDArray[np.int64]) -> Edges:
    """A row with one end missing only names a node."""
    whole = np.all(pairs >= 0, axis=1)
    edges = Edges(nodes, pairs[whole, 0].astype(np.uint32), pairs[whole, 1].astype(np.uint32))
    for name, column in table.items():
        if name not in ends:
            edges.add_attribute(name, column)
    edges.attributes = {name: numbers[whole] for name, numbers in edges.attributes.items()}
    return edges


def _refuse_one_column(table: Table, ends: list[str | None]) -> None:
    if len(table) < 2 or (ends[0] is not None and ends[0] == ends[1]):
        raise InputError(f"An edge table needs one column of sources and another of targets; this has {list(table)}.")


def listed_edges(table: Table, options: Mapping[str, Any]) -> Edges:
    """Of tuples and arrays, whose columns go by their places."""
    given = [None if options.get(end) is None else name_column(table, options[end], end) for end in ROW_NAMES[:2]]
    _refuse_one_column(table, given)
    rest = [name for name in table if name not in given]
    ends = [rest.pop(0) if end is None else end for end in given]
    nodes, pairs = _number(table[ends[0]], table[ends[1]], options["null"])
    for row in np.flatnonzero(np.all(pairs < 0, axis=1))[:1]:
        raise InputError(f"Row {row} of the edges has neither a source nor a target.\nDrop the row.")
    edges = _edges(table, ends, nodes, pairs)
    edges.expected = {"one_parent": False, "named_direction": True}
    return edges


def _pointer_marks(pointers: Column, ids: Column, name: str, null: list[str], notes: list[Note]) -> list[str]:
    """In a table with a row for each node, the words for "no node" among the pointers to other rows."""
    try:
        rowless = set(node_objects(pointers)) - set(node_objects(ids))
    except TypeError:
        return []
    for mark in [mark for mark in _DOUBTFUL_MARKS if mark in rowless and str(mark) not in null]:
        text = f"{mark!r} in column {name!r} was read as a node, but has no row of its own."
        notes.append(Note("warning", f'{text} If it means "no node", use null={mark!r}.'))
    return _core.missing_marks(rowless)


def _planned_edges(table: Table, plan: Mapping[str, Any]) -> Edges:
    notes = library_notes(plan["notes"])
    ends = [list(table)[end["column"]] for end in plan["ends"]]
    marks = {""}
    for end, name, other in zip(plan["ends"], ends, ends[::-1], strict=True):
        marks.update(end["nulls"])
        if end["only_points"]:
            marks.update(_pointer_marks(table[name], table[other], name, end["nulls"], notes))
    nodes, pairs = _number(table[ends[0]], table[ends[1]], marks)
    if empty := np.count_nonzero(np.all(pairs < 0, axis=1)):
        notes.append(Note("warning", f"Skipped the rows with no node in either column: {empty:,}."))
    for mark in set(_core.missing_marks(nodes)).difference(*(end["names"] for end in plan["ends"])):
        notes.append(Note("warning", f'Read {mark!r} as a node. If it means "no node", use null={mark!r}.'))
    edges = _edges(table, ends, nodes, pairs)
    edges.notes, edges.expected = notes, plan["expected"]
    if plan["weight"] is not None:
        edges.weight = list(table)[plan["weight"]]
    return edges


def _objects_by_label(table: Table, labels: list[str]) -> list[Any]:
    """The caller's objects that the cells were made from. A part of a cell's text stays text."""
    objects: dict[str, Any] = {}
    wanted = set(labels)
    for column in table.values():
        for value in () if _is_other(column, wanted) else node_objects(column):
            for each in value if isinstance(value, list | np.ndarray) else [value]:
                objects.setdefault(cell(each), each.item() if isinstance(each, np.generic) else each)
        if wanted <= objects.keys():
            break
    return [objects.get(label, label) for label in labels]


def _is_other(column: Column, labels: set[str]) -> bool:
    """Whether a column of numbers plainly holds no nodes."""
    return isinstance(column, np.ndarray) and labels.isdisjoint(map(cell, column[:_SAMPLE_ROWS]))


def _parsed_edges(table: Table, options: Mapping[str, Any], weight: str) -> Edges:
    """Through the whole reader, for matrices and for rows that are more than one edge each."""
    labels, degrees, sources, weights, notes = _core.read_frame(csv_text(table, _rows(table)), options)
    targets = np.repeat(np.arange(len(labels), dtype=np.uint32), np.frombuffer(degrees, np.int64))
    ends = [np.frombuffer(sources, np.uint32), targets]
    if options.get("reverse"):  # The caller turns them round.
        ends.reverse()
    edges = Edges(_objects_by_label(table, labels), ends[0], ends[1], notes=library_notes(notes))
    if weights:
        numbers = np.frombuffer(weights)
        edges.weight = weight
        edges.attributes[weight] = np.where(np.signbit(numbers), np.nan, numbers)
    return edges


def _has_written_numbers(column: Column) -> bool:
    """Such as "35%" and "0,35", which only the reader of files knows."""
    return any(isinstance(value, str) and ("%" in value or "," in value) for value in column[:_SAMPLE_ROWS])


def frame_edges(table: Table, options: Mapping[str, Any]) -> Edges:
    """Of a table whose columns have names. `options` gives columns by name."""
    _refuse_one_column(table, [options.get("source"), options.get("target")])
    numbers: dict[Any, str] = {name: str(place) for place, name in enumerate(table, 1)}
    reading = {**options, **{name: numbers.get(options.get(name)) for name in ("source", "target", "prob_column")}}
    first_rows = csv_text(table, _rows(table, _SAMPLE_ROWS)).replace("\0", "?")
    plan = _core.plan_frame(first_rows, reading)
    weight = None if plan is None or plan["weight"] is None else list(table)[plan["weight"]]
    if plan is not None and (weight is None or not _has_written_numbers(table[weight])):
        return _planned_edges(table, plan)
    return _parsed_edges(table, reading, options["prob_column"] if reading["prob_column"] else weight or "weight")
