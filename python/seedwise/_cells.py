"""Python values as the cells of a CSV file, which is how the library's readers see a table in memory."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from typing import Any

import numpy as np


def is_missing(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def cell(value: Any) -> str:
    """One missing entry turns a pandas column of integers into floats, whose text would match no node."""
    if type(value) is str:
        return value
    if is_missing(value):
        return ""
    if isinstance(value, float | np.floating) and value.is_integer() and abs(float(value)) < 2**64:
        return str(int(value))
    return str(value.tolist() if isinstance(value, np.ndarray) else value)


def csv_text(header: Iterable[Any], rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(cell, row) for row in rows)
    return text.getvalue()
