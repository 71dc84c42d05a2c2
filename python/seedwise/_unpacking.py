"""Unpacks for the library's reader what it cannot: Parquet and Arrow always, and the rest if it lacks libarchive.

The reader sets the limits on size, members and nesting. It words any exception from here as damage to the file.
"""

from __future__ import annotations

import importlib
import io
from collections.abc import Iterator
from typing import Any

from . import _core
from ._cells import cell

_Entries = Iterator[tuple[str, Any]]
"""Each entry's name, and a function that opens it."""

_BLOCK = 1 << 18
_BATCH_ROWS = 8192


class _PackedFile(io.RawIOBase):
    def __init__(self, packed: _core.Packed) -> None:
        self._packed, self._size, self._place = packed, packed.size(), 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._size is not None

    def readinto(self, buffer: Any) -> int:
        block = self._packed.read(min(len(buffer), _BLOCK))
        buffer[: len(block)] = block
        self._place += len(block)
        return len(block)

    def tell(self) -> int:
        return self._place

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        place = offset + (0, self._place, self._size or 0)[whence]
        if not 0 <= place <= (self._size or 0):
            raise OSError("it points outside itself")
        self._place = place
        self._packed.seek(place)
        return place


def _module(names: list[str], what: str, package: str) -> Any:
    for name in names:
        try:
            return importlib.import_module(name)
        except ImportError:
            continue
    raise ImportError(f"Reading {what} needs another package.\nRun `pip install {package}`, or give a plain CSV file.")


def _zip_entries(file: Any) -> _Entries:
    import zipfile

    archive = zipfile.ZipFile(file)

    def open_member(member: zipfile.ZipInfo) -> Any:
        # For other methods, zipfile unpacks a block whole, however large it turns out.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise OSError("a member is packed by another method than deflate")
        return archive.open(member)

    for member in archive.infolist():
        yield member.filename, lambda member=member: open_member(member)


def _tar_entries(file: Any) -> _Entries:
    import tarfile

    with tarfile.open(fileobj=file, mode="r|") as archive:
        for member in archive:
            yield member.name + "/" * (not member.isreg()), lambda member=member: archive.extractfile(member)


def _csv_blocks(schema: Any, batches: Iterator[Any]) -> Iterator[bytes]:
    """pandas stores its index last. It comes first here, as in its CSV."""
    import pyarrow as pa
    from pyarrow import csv

    levels = [name for name in (schema.pandas_metadata or {}).get("index_columns", ()) if name in schema.names]
    order = sorted(range(len(schema.names)), key=lambda column: schema.names[column] not in levels)
    names = ["" if schema.names[column].startswith("__index_level_") else schema.names[column] for column in order]
    yield ",".join('"' + name.replace('"', '""') + '"' for name in names).encode() + b"\n"
    for batch in batches:
        columns = []
        for column in map(batch.column, order):
            try:
                plain = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
                columns.append(column if plain else column.cast(pa.string()))
            except pa.ArrowException:
                columns.append(pa.array(map(cell, column.to_pylist()), pa.string()))
        text = io.BytesIO()
        csv.write_csv(pa.record_batch(columns, names), text, csv.WriteOptions(include_header=False))
        yield text.getvalue()


class _Blocks:
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks, self._current = filter(None, blocks), io.BytesIO()

    def read(self, size: int) -> bytes:
        if not (block := self._current.read(size)):
            self._current = io.BytesIO(next(self._blocks, b""))
            block = self._current.read(size)
        return block


def _open_single(packing: str, file: Any) -> Any:
    if packing == "Parquet":
        table = _module(["pyarrow.parquet"], "Parquet", "pyarrow").ParquetFile(file, pre_buffer=False)
        return _Blocks(_csv_blocks(table.schema_arrow, table.iter_batches(_BATCH_ROWS, use_threads=False)))
    if packing == "Arrow":
        table = _module(["pyarrow.ipc"], "Arrow", "pyarrow").open_file(file)
        return _Blocks(_csv_blocks(table.schema, map(table.get_batch, range(table.num_record_batches))))
    if packing == "zstd":
        return _module(["compression.zstd", "backports.zstd"], "zstd", "backports.zstd").open(file)
    return importlib.import_module("bz2" if packing == "bzip2" else "lzma").open(file)


class Archive:
    """The library's class of this name; see src/io/container/archive.hpp."""

    def __init__(self, packing: str, packed: _core.Packed) -> None:
        file = io.BufferedReader(_PackedFile(packed))
        single = iter([("data", lambda: _open_single(packing, file))])
        self._entries = _zip_entries(file) if packing == "zip" else _tar_entries(file) if packing == "tar" else single
        self._open: Any = None
        self._file: Any = None

    def next(self) -> str | None:
        name, self._open = next(self._entries, (None, None))
        self._file = None
        return name

    def read(self, size: int) -> bytes:
        if self._file is None:
            self._file = self._open()
        return bytes(self._file.read(min(size, _BLOCK)))
