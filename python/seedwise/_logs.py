"""Logs of adoptions, on their way to the library."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._cells import csv_text
from ._messages import InputError, Note, library_notes
from ._tables import column_of, frame_table, is_frame

LogColumns = str | Sequence[str | int] | None


def _header_and_rows(name: str, log: Any) -> tuple[Sequence[Any], Iterable[Sequence[Any]]]:
    if isinstance(log, Mapping) or is_frame(log):
        table = frame_table(log) if is_frame(log) else log
        names, columns = list(table), list(map(column_of, table.values()))
        if len(set(map(len, columns))) > 1:
            raise InputError(f"The columns of {name} differ in length.")
        return names, zip(*columns, strict=True)
    rows: list[Any] = list(log) if isinstance(log, Iterable) and not isinstance(log, bytes) else [None]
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
        found = _core.parse_log(name, csv_text(*_header_and_rows(name, log)), network, named)
    notes += library_notes(found.notes())
    return found
