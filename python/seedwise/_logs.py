"""Logs of adoptions, on their way to the library."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._messages import InputError, Note, library_notes

LogColumns = str | Sequence[str | int] | None


def _cell(value: Any) -> str:
    """One missing entry turns a pandas column of integers into floats, whose text would match no node."""
    if isinstance(value, float | np.floating):
        return "" if value != value else str(int(value)) if value.is_integer() and abs(value) < 2**53 else str(value)
    return "" if value is None or type(value).__name__ in ("NAType", "NaTType") else str(value)


def _header_and_rows(name: str, log: Any) -> tuple[Sequence[Any], Iterable[Sequence[Any]]]:
    if isinstance(log, Mapping) or hasattr(log, "columns"):
        names = list(log if isinstance(log, Mapping) else log.columns)
        columns = [log[each].to_list() if hasattr(log[each], "to_list") else list(log[each]) for each in names]
        if len(set(map(len, columns))) > 1:
            raise InputError(f"The columns of {name} differ in length.")
        return names, zip(*columns, strict=True)
    rows = list(log) if isinstance(log, Iterable) and not isinstance(log, bytes) else [None]
    if rows and all(isinstance(row, Mapping) for row in rows):
        return list(rows[0]), ([row.get(each) for each in rows[0]] for row in rows)
    widths = {len(row) if isinstance(row, tuple | list | np.ndarray) else 0 for row in rows}
    if widths not in ({2}, {3}):
        raise InputError(
            f"{name} must be a path, a table, or rows that are all (item, user, time) or all (user, time)."
        )
    return ("item", "user", "time")[-widths.pop() :], rows


def read_log(name: str, log: Any, columns: LogColumns, network: _core.Network, notes: list[Note]) -> _core.Log:
    """A table in memory goes through the reader of files, so that both mean the same."""
    named = columns if isinstance(columns, str) else ",".join(f'"{each}"' for each in columns or ())
    if isinstance(log, str | os.PathLike):
        found = _core.read_log(log, network, named)
    else:
        header, rows = _header_and_rows(name, log)
        text = io.StringIO()
        writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([_cell(value) for value in row] for row in rows)
        found = _core.parse_log(name, text.getvalue(), network, named)
    notes += library_notes(found.notes())
    return found
