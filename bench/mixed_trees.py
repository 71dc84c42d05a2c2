"""Undirected trees: against peers and our own one-way solve, at scale, and on shapes that could be traps.

python3 bench/mixed_trees.py --subsim PATH --opim PATH

Times are `seconds.solve`, the median of the repeats. Sections: peers, scale, traps.
"""

import argparse
from collections import Counter
from pathlib import Path

import peers
from harness import Seedwise, Table, argument_parser
from trees import MILLION, RIVERS, TAXONOMY, Row, arcs_of

COLORADO = ("river-colorado.csv", *RIVERS[1:])
ROWS = [
    Row("Colorado", COLORADO, "ic", "0.9", 50),
    Row("Colorado", COLORADO, "ic", "0.99", 20),
    Row("Colorado", COLORADO, "lt", "wc", 20),
    Row("rivers", RIVERS, "ic", "0.95", 50),
    Row("rivers", RIVERS, "lt", "wc", 100),
    Row("taxonomy", TAXONOMY, "ic", "0.3", 100),
]


def both_ways(row: Row, data: Path) -> list[peers.Arc]:
    """The row's undirected network as peers need it."""
    pairs = [pair for source, target, _ in arcs_of(row, data) for pair in ((source, target), (target, source))]
    degree = Counter(target for _, target in pairs)
    return [(source, target, 1 / degree[target] if row.prob == "wc" else float(row.prob)) for source, target in pairs]


def against_peers(tool: Seedwise, options: argparse.Namespace) -> None:
    """The proven optimum against SUBSIM's (IC) or OPIM-C's (LT) answer at epsilon = 0.01."""
    table = Table("Undirected problem", "seedwise, s", "Times our one-way solve", "Peer, s", "Times faster")
    for row in ROWS:
        binary = options.subsim if row.model == "ic" else options.opim
        if binary is None or not options.only.search(f"peers {row}"):
            continue
        peer: peers.Peer = "subsim" if row.model == "ic" else "opim"
        network = peers.convert(peer, binary, both_ways(row, options.data), tool.work / "peer")
        if row.model == "ic":
            theirs = peers.run_subsim(network, row.k, 0.01, 0.001).solve_seconds
        else:
            theirs = peers.run_opim(network, "lt", row.k, 0.01, 0.001).solve_seconds
        solve = ["solve", *row.arguments(options.data), "-k", row.k, "--threads", 1]
        ours, one_way = tool.median(*solve, "--undirected"), tool.median(*solve)
        if ours["status"] != "optimal":
            raise RuntimeError(f"{row}: {ours['status']}")
        seconds = ours["seconds"]["solve"]
        table.row(row, seconds, seconds / one_way["seconds"]["solve"], theirs, theirs / seconds)


def at_scale(tool: Seedwise, options: argparse.Namespace) -> None:
    """Ten times the nodes, with k = 100."""
    table = Table("Undirected random tree", "A million nodes, s", "Times 100,000 nodes", "In memory")
    for problem in ("--prob 0.5", "--prob uniform:0:1", "--model lt --prob wc"):
        if not options.only.search(f"scale {problem}"):
            continue
        commands = [
            ["solve", tool.generate("random-tree", "-n", n), "--undirected", *problem.split(), "-k", 100]
            for n in (MILLION // 10, MILLION)
        ]
        small, large = (tool.median(*command)["seconds"]["solve"] for command in commands)
        less, more = (peers.run_process([tool.binary, *command]).peak_bytes for command in commands)
        table.row(f"`{problem}`", large, large / small, more / less)


def on_traps(tool: Seedwise, options: argparse.Namespace) -> None:
    """Solve time over that of an undirected random tree (p = 0.5) with the same k."""
    table = Table("Undirected, a million nodes", "k=100", "k=10,000")

    def solve(kind: str, prob: str, k: int) -> tuple[float, float]:
        answer = tool.median("solve", tool.generate(kind, "-n", MILLION), "--undirected", "--prob", prob, "-k", k)
        return answer["seconds"]["solve"], 0 if answer["status"] == "optimal" else answer["gap"]

    for kind, prob in (("path", "0.99"), ("star", "uniform:0:1"), ("binary-tree", "0.5"), ("binary-tree", "0.9")):
        if not options.only.search(f"traps {kind} {prob}"):
            continue
        cells = []
        for k in (100, 10_000):
            (seconds, gap), (reference, _) = solve(kind, prob, k), solve("random-tree", "0.5", k)
            cells.append(f"{seconds / reference:.1f}" + (f" (gap {gap:.0e})" if gap else ""))
        table.row(f"{kind}, {prob}", *cells)


def main() -> None:
    """Runs the sections asked for."""
    parser = argument_parser(__doc__)
    parser.add_argument("--subsim", type=Path, help="SUBSIM's binary")
    parser.add_argument("--opim", type=Path, help="OPIM's binary")
    options = parser.parse_args()
    tool = Seedwise(options)
    for section in (against_peers, at_scale, on_traps):
        section(tool, options)


if __name__ == "__main__":
    main()
