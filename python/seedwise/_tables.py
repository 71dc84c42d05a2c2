"""Tables in memory as columns by name: pandas, Polars and Arrow frames, NumPy arrays and lists of tuples."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._messages import InputError

Column = list[Any] | NDArray[Any]
Table = dict[str, Column]

ROW_NAMES = ("source", "target", "probability")


def library_of(thing: object) -> set[str]:
    """The packages that define the classes of `thing`. Asking this way imports none of them."""
    return {kind.__module__.partition(".")[0] for kind in type(thing).__mro__}


def column_of(values: Any) -> Column:
    """An array where that loses nothing, else a list with None for what is missing."""
    libraries = library_of(values)
    if "pandas" in libraries:
        if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf":
            return np.asarray(values)
        if values.dtype.kind == "f":
            return np.asarray(values.to_numpy(getattr(values.dtype, "numpy_dtype", float), na_value=np.nan))
        return [None if absent else value for value, absent in zip(values.tolist(), values.isna(), strict=True)]
    if "polars" in libraries:
        whole = values.dtype.is_integer() and values.null_count() == 0 and "128" not in str(values.dtype)
        return np.asarray(values.to_numpy()) if whole or values.dtype.is_float() else list(values.to_list())
    if "pyarrow" in libraries:
        kind = str(values.type)
        plain = kind in ("float", "double") or (kind.startswith(("int", "uint")) and values.null_count == 0)
        return np.asarray(values) if plain else list(values.to_pylist())
    return values if isinstance(values, np.ndarray) else list(values)


def is_frame(thing: object) -> bool:
    return bool(library_of(thing) & {"pandas", "polars", "pyarrow"}) and hasattr(type(thing), "columns")


def frame_table(frame: Any) -> Table:
    if not hasattr(frame, "shape"):
        raise InputError("A lazy frame holds no rows yet.\nCall collect() on it first.")
    names = list(frame.column_names if "pyarrow" in library_of(frame) else frame.columns)
    if len(set(map(str, names))) < len(names):
        raise InputError(f"The table has two columns of the same name: {names}.\nRename one.")
    return {str(name): column_of(frame[name]) for name in names}


def index_table(frame: Any) -> Table:
    """The levels of a pandas frame's index, unless they only number the rows. A level with no name is "id"."""
    index: Any = getattr(frame, "index", None)
    if "pandas" not in library_of(index):
        return {}
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu" and not is_square(frame):
        return {}
    unnamed = ["id"] if index.nlevels == 1 else [f"level_{level}" for level in range(index.nlevels)]
    names = [other if name is None else str(name) for name, other in zip(index.names, unnamed, strict=True)]
    taken = set(map(str, frame.columns))
    return {name: column_of(index.get_level_values(level)) for level, name in enumerate(names) if name not in taken}


def is_square(frame: Any) -> bool:
    """Whether a pandas frame has the same labels along both sides, and more than those of a short list of edges."""
    rows, columns = frame.shape
    if "pandas" not in library_of(frame) or rows != columns:
        return False
    return set(map(str, frame.index)) == set(map(str, frame.columns)) and (rows > 3 or frame.index.dtype.kind != "i")


def arrays_table(arrays: Sequence[Any]) -> Table:
    columns = [column_of(array) for array in arrays]
    if len(columns) not in (2, 3) or len(set(map(len, columns))) > 1:
        raise InputError("Give (sources, targets) or (sources, targets, probabilities), all of one length.")
    return dict(zip(ROW_NAMES, columns, strict=False))


def records_table(rows: list[Any]) -> Table | None:
    """From dicts or named tuples, such as those of `itertuples()`; None for other rows."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        return {str(name): [row.get(name) for row in rows] for name in dict.fromkeys(k for row in rows for k in row)}
    fields: tuple[str, ...] = getattr(rows[0], "_fields", ()) if rows else ()
    if len(fields) < 2 or any(getattr(row, "_fields", ()) != fields for row in rows):
        return None
    table: Table = dict(zip(fields, map(list, zip(*rows, strict=True)), strict=True))
    if fields[0] == "Index" and len(fields) > 2:
        del table["Index"]
    return table


def rows_table(edges: Iterable[Any]) -> Table:
    """From (source, target), (source, target, probability) or (source, target, attributes); (node,) has no edge."""
    rows = list(edges)
    for number, row in enumerate(rows):
        if not isinstance(row, tuple | list | np.ndarray) or not 1 <= len(row) <= 3:
            raise InputError(f"Edge {number} is {row!r}.\nGive (source, target) or (source, target, probability).")
    table: Table = {}
    for place, name in enumerate(ROW_NAMES[: max(2, max(map(len, rows), default=0))]):
        table[name] = [row[place] if place < len(row) else None for row in rows]
    if isinstance(next((third for third in table.get("probability", ()) if third is not None), None), Mapping):
        records = [third if isinstance(third, Mapping) else {} for third in table.pop("probability")]
        for name in sorted({name for record in records for name in record} - set(table), key=str):
            table[str(name)] = [record.get(name) for record in records]
    return table


def name_column(table: Table, column: str | int, option: str) -> str:
    """A column's name, given that or its number from 1."""
    if str(column) in table and isinstance(column, str):
        return column
    if isinstance(column, int) and 1 <= column <= len(table):
        return list(table)[column - 1]
    raise InputError(
        f"{option}={column!r} is no column of the table.\nGive one of {list(table)}, or its number from 1."
    )


def _refuse_rounded(ids: NDArray[Any]) -> None:
    if np.any(np.abs(ids) >= 2.0 ** (np.finfo(ids.dtype).nmant + 1)):
        raise InputError("Some node ids are floats too large to tell apart.\nRead the column as integers or text.")


def node_objects(column: Column) -> list[Any]:
    """Python objects, with None for NaN. One missing entry turns a pandas column of integers into floats: undo that."""
    if not isinstance(column, np.ndarray):
        if float in set(map(type, column)):
            _refuse_rounded(np.array([value for value in column if type(value) is float]))
        return column
    if column.dtype.kind != "f":
        return list(column if column.dtype.kind in "Mm" else column.tolist())
    _refuse_rounded(column)
    return [None if x != x else int(x) if x.is_integer() else x for x in column.tolist()]
