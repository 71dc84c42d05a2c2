"""`python -m seedwise`, which the package installs as `seedwise`, behaves as the native tool does."""

import lzma
import os
import signal
import sys
import zipfile
from pathlib import Path

import pytest

import seedwise

EDGES = "source,target,probability\nh,a,.5\nh,b,.5\nx,y,.25\n"


@pytest.fixture
def packaged(cli, monkeypatch):
    """The package's command, to be run as `cli` runs the native one."""
    monkeypatch.setenv("PYTHONPATH", str(Path(seedwise.__file__).parents[1]))

    class Packaged(type(cli)):
        def command(self, *arguments):
            return [sys.executable, "-m", "seedwise", *map(str, arguments)]

    (cli.folder / "edges.csv").write_text(EDGES)
    return Packaged(None, cli.folder)


@pytest.mark.parametrize(
    ("line", "status"),
    [("--help", 0), ("", 2), ("inspect edges.csv", 0), ("generate path -n 20", 0), ("solve absent.csv -k 1", 2)],
)
def test_it_prints_the_same_and_ends_the_same(cli, packaged, line, status):
    ours, native = (tool.run(*line.split(), status=status) for tool in (packaged, cli))
    assert (ours.stdout, ours.stderr) == (native.stdout, native.stderr)


def test_it_reads_standard_input(packaged):
    assert packaged.json("solve", "-", "-k", 1, input=EDGES)["spread"] == 2


def test_a_name_need_not_be_utf_8(packaged):
    name = os.fsdecode(b"caf\xe9.csv")
    (packaged.folder / name).write_text(EDGES)
    assert packaged.json("solve", name, "-k", 1)["seeds"] == ["h"]


def test_it_reads_archives_and_workbooks(packaged):
    workbook = pytest.importorskip("openpyxl").Workbook()
    for row in EDGES.splitlines():
        workbook.active.append(row.split(","))
    workbook.save(packaged.folder / "edges.xlsx")
    (packaged.folder / "edges.xz").write_bytes(lzma.compress(EDGES.encode()))
    with zipfile.ZipFile(packaged.folder / "edges.zip", "w") as archive:
        archive.writestr("edges.csv", EDGES)
    for name in ("edges.xlsx", "edges.xz", "edges.zip"):
        assert packaged.json("solve", name, "-k", 1)["spread"] == 2


def test_it_reads_parquet_and_refuses_it_damaged(packaged):
    file = packaged.folder / "edges.parquet"
    table = pytest.importorskip("pyarrow.csv").read_csv(packaged.folder / "edges.csv")
    pytest.importorskip("pyarrow.parquet").write_table(table, file)
    assert packaged.json("solve", file.name, "-k", 1)["spread"] == 2
    file.write_bytes(file.read_bytes()[:-20])
    assert packaged.error("solve", file.name, "-k", 1).startswith("error: edges.parquet")


def test_a_reader_that_leaves_early_ends_it_quietly(packaged):
    with packaged.start("generate", "path", "-n", 1_000_000) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", -signal.SIGPIPE)


def test_ctrl_c_while_it_waits_for_input(packaged):
    os.mkfifo(packaged.folder / "pipe")
    with packaged.start("solve", "pipe", "-k", 1) as process, open(packaged.folder / "pipe", "w"):
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60) == ("", "\nInterrupted before there was an answer.\n")
        assert process.returncode == 130


def test_it_refuses_mpirun(packaged):
    message = packaged.error("solve", "edges.csv", "-k", 1, env=os.environ | {"OMPI_COMM_WORLD_SIZE": "2"})
    assert "cannot use MPI" in message


def test_explore_gets_the_words_after_it(monkeypatch):
    from seedwise.__main__ import main

    explorer = type(sys)("seedwise._explore")
    explorer.main = lambda words: 7 if words == ["edges.csv", "--any"] else 0
    monkeypatch.setitem(sys.modules, explorer.__name__, explorer)
    monkeypatch.setattr(sys, "argv", ["seedwise", "explore", "edges.csv", "--any"])
    assert main() == 7


def test_the_native_tool_says_where_explore_is(cli, binary):
    if binary.read_bytes().startswith(b"#!"):
        pytest.skip("the tool under test is the package's")
    assert "\n  explore  " in cli.run("--help").stdout
    assert 'pip install "seedwise[explore]"' in cli.error("explore", "edges.csv", "--any")
    assert 'pip install "seedwise[explore]"' in cli.run("explore", "--help").stdout
