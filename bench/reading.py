"""Times reading an edge list into a network, beside NetworKit's and igraph's readers.

    python3 bench/reading.py [--python PATH] [--baseline TOOL] [--only PATTERN]

PATH is an interpreter that has networkit and igraph. Times are by each program's own clock, with the file in the
page cache. Ours is the median of the repeats; a library's is the best of its runs and of its readers for the file.
With --baseline, the comparison is with another build of seedwise, in turns and on one thread.
"""

import argparse
import gzip
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from harness import Seedwise, Table, argument_parser


@dataclass(frozen=True)
class Row:
    """A kind of file, and the expressions with which each library can read the one at `path`."""

    name: str
    edges: int
    networkit: tuple[str, ...] = ()
    igraph: tuple[str, ...] = ()
    rewrite: Callable[[int, str, str], str] | None = None
    gzipped: bool = False


NUMBERS = ("networkit.graphio.EdgeListReader(' ', 0, directed=True).read(path)",)
SNAP = ("networkit.graphio.SNAPGraphReader(True, False, 0).read(path)",)
NAMES = ("networkit.graphio.EdgeListReader(' ', 0, continuous=False, directed=True).read(path)",)
EDGE_LIST = ("igraph.Graph.Read_Edgelist(path)",)
NCOL = ("igraph.Graph.Read_Ncol(path)",)
ROWS = [
    Row("1M numbers", 1_000_000, NUMBERS + SNAP, EDGE_LIST),
    Row("10M numbers", 10_000_000, NUMBERS + SNAP, EDGE_LIST),
    Row("10M weighted", 10_000_000, NUMBERS, NCOL, lambda i, u, v: f"{u} {v} {i * 7919 % 10**6 / 10**6:.6f}\n"),
    Row("10M names", 10_000_000, NAMES, NCOL, lambda i, u, v: f"user{u} user{v}\n"),
    Row("10M gzipped", 10_000_000, gzipped=True),
]


def file_for(row: Row, seedwise: Seedwise) -> Path:
    """A power-law graph with ten edges a node. It has no header or comment, since igraph's readers take none."""
    generated = seedwise.generate("power-law", "-n", row.edges // 10, "-m", row.edges)
    file = seedwise.work / ("reading_" + row.name.replace(" ", "_"))
    if file.exists():
        return file
    partial = file.with_suffix(".partial")
    with generated.open() as lines, gzip.open(partial, "wt", 6) if row.gzipped else partial.open("w") as out:
        edges = (line for line in lines if line[0].isdigit() and " " in line)
        if row.rewrite:
            out.writelines(row.rewrite(i, *line.split()) for i, line in enumerate(edges))
        else:
            out.writelines(edges)
    partial.rename(file)
    return file


def read_seconds(seedwise: Seedwise, file: Path, *arguments: str) -> float:
    return float(seedwise.run("inspect", file, *arguments)["seconds"]["read"])


def peer_seconds(python: Path, expression: str, file: Path) -> float:
    """One run of a library's reader, in a process of its own and without its import."""
    program = (
        f"import sys, time, {expression.partition('.')[0]}; path = sys.argv[1]\n"
        f"start = time.perf_counter(); graph = {expression}; print(time.perf_counter() - start)"
    )
    return float(subprocess.run([python, "-c", program, file], stdout=subprocess.PIPE, text=True, check=True).stdout)


def compare_builds(options: argparse.Namespace) -> None:
    ours = Seedwise(options)
    other = Seedwise(argparse.Namespace(**vars(options) | {"seedwise": options.baseline}))
    table = Table("Edges", "This build (s)", "Baseline (s)", "Ratio")
    for row in ROWS:
        if options.only.search(row.name):
            file = file_for(row, ours)
            turns = [
                [read_seconds(tool, file, "--threads", "1") for tool in (ours, other)] for _ in range(ours.repeats)
            ]
            new, old = map(statistics.median, zip(*turns, strict=True))
            table.row(row.name, new, old, new / old)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--python", type=Path, default=Path(sys.executable), help="has networkit and igraph")
    parser.add_argument("--peer-repeats", type=int, default=1, help="runs of each library; 0 leaves them out")
    parser.add_argument("--baseline", type=Path, help="another build of the tool, in place of the libraries")
    options = parser.parse_args()
    if options.baseline:
        compare_builds(options)
        return
    seedwise = Seedwise(options)
    table = Table("Edges", "MB", "1 thread (s)", "All threads (s)", "NetworKit (s)", "igraph (s)", "Speed-up")
    ours: dict[str, float] = {}
    for row in ROWS:
        if not options.only.search(row.name):
            continue
        file = file_for(row, seedwise)
        alone, ours[row.name] = (
            statistics.median(read_seconds(seedwise, file, *threads) for _ in range(options.repeats))
            for threads in (["--threads", "1"], [])
        )
        peers = [
            min(peer_seconds(options.python, reader, file) for reader in readers * options.peer_repeats)
            for readers in (row.networkit, row.igraph)
            if readers and options.peer_repeats > 0
        ]
        compared = [*peers, min(peers) / ours[row.name]] if peers else ["", "", ""]
        table.row(row.name, file.stat().st_size / 1e6, alone, ours[row.name], *compared)
    if {"1M numbers", "10M numbers"} <= ours.keys():
        print(f"\nTen times the edges take {ours['10M numbers'] / ours['1M numbers']:.1f} times as long.")


if __name__ == "__main__":
    main()
