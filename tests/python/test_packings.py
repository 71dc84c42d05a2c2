"""Archives, workbooks and columnar files, through libarchive and through Python's own modules."""

import bz2
import gzip
import io
import lzma
import random
import struct
import tarfile
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pytest

import seedwise
from seedwise import _core

EDGES = b"".join(b"n%d n%d 0.5\n" % (random.Random(node).randrange(node), node) for node in range(1, 60))


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


PACKINGS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": lambda content: pa.compress(content, "zstd", asbytes=True),
    "zip": lambda content: zipped({"README.md": b"Some words.", "data/edges.txt": content, "__MACOSX/._x": b"\0"}),
    "tar.xz": lambda content: lzma.compress(tarred({"LICENSE": b"Some words.", "edges.txt": content})),
    "zip of gzip": lambda content: zipped({"edges.txt.gz": gzip.compress(content)}),
}


@pytest.fixture(params=["libarchive", "python"])
def read(request, tmp_path):
    def counts(content, **options):
        (tmp_path / "file").write_bytes(content)
        found = seedwise.inspect(tmp_path / "file", **options)
        return found.nodes, found.edges

    _core.unpack_all_in_python(request.param == "python")
    yield counts
    _core.unpack_all_in_python(False)


@pytest.mark.parametrize("packing", PACKINGS)
def test_a_packed_file_is_read_whole_or_refused(read, packing):
    packed = PACKINGS[packing](EDGES)
    assert read(packed) == (60, 59)
    for size in range(12, len(packed)):
        try:
            assert read(packed[:size]) == (60, 59), size  # Only padding or an index is gone.
        except seedwise.InputError:
            continue


@pytest.mark.parametrize("packing", ["gzip", "bzip2", "xz", "zstd"])
def test_joined_streams_are_one_file(read, packing):
    assert read(PACKINGS[packing](EDGES) + PACKINGS[packing](b"x y 0.5\n")) == (62, 60)


def test_several_networks_need_a_choice(read):
    packed = zipped({"a.txt": EDGES, "more/b.txt": b"x y\n"})
    with pytest.raises(seedwise.InputError, match=r"(?s)a\.txt.*b\.txt.*sheet"):
        read(packed)
    assert read(packed, sheet="b.txt") == read(packed, sheet=2) == (2, 1)


def test_limits(read):
    with pytest.raises(seedwise.InputError, match="limit"):
        read(zipped({"edges.txt": b"\n" * (100 << 20)}))
    with pytest.raises(seedwise.InputError, match="10,000"):
        read(zipped({f"{number}.txt": b"" for number in range(10_001)}))
    nested = EDGES
    for _ in range(5):
        nested = bz2.compress(nested)
    with pytest.raises(seedwise.InputError, match="limit"):
        read(nested)


def test_a_huge_index_is_refused_before_it_is_held(read):
    packed = zipped({"edges.txt": EDGES})
    start, end = packed.index(b"PK\1\2"), packed.index(b"PK\5\6")
    index = packed[start:end] * 200_000
    with pytest.raises(seedwise.InputError, match="10,000"):
        read(packed[:start] + index + struct.pack("<4s4H2IH", b"PK\5\6", 0, 0, 9, 9, len(index), start, 0))


def test_a_workbook_cannot_outgrow_the_limit_by_skipping_columns(read):
    book = openpyxl.Workbook()
    for row in range(1, 6000):
        book.active.cell(row, 16_000, 1)
    book.save(packed := io.BytesIO())
    with pytest.raises(seedwise.InputError, match="workbook's text is past the limit"):
        read(packed.getvalue())


def test_workbooks(read):
    book = openpyxl.Workbook()
    for row in [["Who told whom"], [], ["From", "To", "p"], ["Lee, Ann", 7, 0.5], [7, 'say "hi"\nthere', 1]]:
        book.active.append(row)
    book.create_sheet("Other").append(["x", "y"])
    book.save(packed := io.BytesIO())
    assert read(packed.getvalue()) == (3, 2)
    assert read(packed.getvalue(), sheet="Other") == (2, 1)
    with pytest.raises(seedwise.InputError, match="Other"):
        read(packed.getvalue(), sheet="Third")


@pytest.mark.parametrize("saving", ["to_parquet", "to_feather"])
def test_columnar_files(cli, tmp_path, saving):
    frame = pd.DataFrame({"target": ["b", "c"], "source": ["a", "a"], "p": [0.5, 0.25]})
    getattr(frame.set_index(["source", "target"]) if saving == "to_parquet" else frame, saving)(tmp_path / "file")
    result = seedwise.solve(tmp_path / "file", k=1)
    assert (result.seeds, result.spread) == (["a"], 1.75)
    assert "Python" in cli.error("inspect", "file")
