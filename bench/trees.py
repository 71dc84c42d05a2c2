"""The forest solver against peers, against the paper's Algorithm 1, at scale, and on shapes that could be traps.

python3 bench/trees.py --subsim PATH --opim PATH

Times are `seconds.solve`, the median of the repeats. Sections: peers, paper, scale, traps, subset-sum.
"""

import argparse
import gzip
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import peers
from harness import Seedwise, Table, argument_parser

MILLION = 1_000_000
TAXONOMY = ("ncbi-taxonomy-nodes.dmp.gz", "--source", "2", "--target", "1")
PLANTS = ("plant-megatree.tre.gz",)
RIVERS = ("river-conus.csv.gz", "--source", "link", "--target", "to", "--null", "0")
UPSTREAM = (*RIVERS, "--reverse")


@dataclass(frozen=True)
class Row:
    """A problem on a real tree."""

    name: str
    file: tuple[str, ...]
    model: str
    prob: str
    k: int

    def arguments(self, data: Path) -> list[object]:
        """The problem on the command line, without k."""
        return [data / "trees" / self.file[0], *self.file[1:], "--model", self.model, "--prob", self.prob]

    def __str__(self) -> str:
        return f"{self.name}, {self.model.upper()}, {self.prob}, k={self.k}"


ROWS = [
    Row("plants", PLANTS, "ic", "0.9", 100),
    Row("plants", PLANTS, "ic", "0.7", 1000),
    Row("taxonomy", TAXONOMY, "ic", "0.5", 100),
    Row("taxonomy", TAXONOMY, "ic", "0.9", 1000),
    Row("rivers", RIVERS, "ic", "0.999", 50),
    Row("rivers", RIVERS, "lt", "wc", 100),
    Row("rivers reversed", UPSTREAM, "ic", "0.99", 100),
]


def newick_edges(text: str) -> Iterator[tuple[str, str]]:
    """The edges of a Newick tree without quotes or comments. Nodes are named by their place in the text."""
    path = ["root"]
    for place, mark in enumerate(re.findall(r"[(),]", text)):
        if mark != "(":
            path.pop()
        if mark != ")":
            path.append(str(place))
            yield path[-2], path[-1]


def arcs_of(row: Row, data: Path) -> list[peers.Arc]:
    """The row's network as peers need it."""
    path = data / "trees" / row.file[0]
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
        if row.file == PLANTS:
            edges = list(newick_edges(file.read()))
        else:
            cells = [re.split(r"[\s|,]+", line, maxsplit=2) for line in file]
            edges = [(first, second) for first, second, *_ in cells if first.isdigit() and second not in ("0", first)]
    if row.file in (TAXONOMY, UPSTREAM):
        edges = [(target, source) for source, target in edges]
    number = {edges[0][1]: 0}  # SUBSIM takes a constant probability from an arc into node 0.
    degree = Counter(target for _, target in edges)
    return [
        (
            number.setdefault(source, len(number)),
            number.setdefault(target, len(number)),
            1 / degree[target] if row.prob == "wc" else float(row.prob),
        )
        for source, target in edges
    ]


def against_peers(tool: Seedwise, options: argparse.Namespace) -> None:
    """The proven optimum against SUBSIM's (IC) or OPIM-C's (LT) answer at epsilon = 0.01."""
    table = Table("Problem", "seedwise, s", "Peer, s", "Times faster", "Peer's share of the optimum", "Peer proves")
    for row in ROWS:
        binary = options.subsim if row.model == "ic" else options.opim
        if binary is None or not options.only.search(f"peers {row}"):
            continue
        arcs = arcs_of(row, options.data)
        network = peers.convert("subsim" if row.model == "ic" else "opim", binary, arcs, tool.work / "peer")
        answers: list[peers.Answer] = []
        while len(answers) < tool.repeats and sum(answer.solve_seconds for answer in answers) < 5:
            answers.append(
                peers.run_subsim(network, row.k, 0.01, 0.001)
                if row.model == "ic"
                else peers.run_opim(network, "lt", row.k, 0.01, 0.001)
            )
        ours = tool.median("solve", *row.arguments(options.data), "-k", row.k)
        if ours["status"] != "optimal":
            raise RuntimeError(f"{row}: {ours['status']}")
        numbered = tool.work / "peer" / "numbered.txt"
        numbered.write_text("".join(f"{source} {target} {p!r}\n" for source, target, p in arcs))
        seeds = ",".join(map(str, set(answers[0].seeds)))
        share = tool.run("evaluate", numbered, "--model", row.model, "--seeds", seeds)["spread"] / ours["spread"]
        seconds, theirs = ours["seconds"]["solve"], median(answer.solve_seconds for answer in answers)
        table.row(row, seconds, theirs, theirs / seconds, share, answers[0].ratio)


def against_the_paper(tool: Seedwise, options: argparse.Namespace) -> None:
    """Algorithm 1 at the row's k or, where it refuses that, at the largest k that it takes."""
    table = Table("Problem", "k used", "seedwise, s", "Algorithm 1, s", "Times faster")
    for row in (ROWS[3], ROWS[6]):
        if not options.only.search(f"paper {row}"):
            continue
        solve = ["solve", *row.arguments(options.data), "-k"]
        k, refused = 0, row.k + 1
        while refused - k > 1:
            middle = row.k if refused > row.k else (k + refused) // 2
            try:  # It refuses before it starts, so a short time limit shows whether it would run.
                tool.run(*solve, middle, "--method", "paper", "--time-limit", 0)
                k = middle
            except RuntimeError:
                refused = middle
        papers, ours = tool.run(*solve, k, "--method", "paper"), tool.median(*solve, k)
        if papers["status"] != "optimal" or not math.isclose(papers["spread"], ours["spread"]):
            raise RuntimeError(f"{row}: Algorithm 1 ended {papers['status']} with {papers['spread']}")
        seconds, theirs = ours["seconds"]["solve"], papers["seconds"]["solve"]
        table.row(row, k, seconds, theirs, theirs / seconds)


def at_scale(tool: Seedwise, options: argparse.Namespace) -> None:
    """Ten times the nodes, and a thousand times the seeds, on random trees."""
    table = Table("Random tree", "1M, k=100, s", "10M nodes, times that", "Bytes a node", "k=100,000, times that")
    problems = {
        "out, 0.5": "--prob 0.5",
        "out, uniform:0:1": "--prob uniform:0:1",
        "in, LT, wc": "--reverse --model lt --prob wc",
        "in, IC, uniform:0:1": "--reverse --prob uniform:0:1",
    }
    for name, problem in problems.items():
        if not options.only.search(f"scale {name}"):
            continue
        small, large = (
            ["solve", tool.generate("random-tree", "-n", n), *problem.split()] for n in (MILLION, 10 * MILLION)
        )
        base, nodes, seeds = (
            tool.median(*command, "-k", k)["seconds"]["solve"]
            for command, k in ((small, 100), (large, 100), (small, 100_000))
        )
        peak = peers.run_process([tool.binary, *large, "-k", 100]).peak_bytes
        table.row(name, base, nodes / base, round(peak / (10 * MILLION)), seeds / base)


def on_traps(tool: Seedwise, options: argparse.Namespace) -> None:
    """Solve time over the slower of reading the file and solving a random out-tree (p = 0.5) with the same k."""
    table = Table("Shape, a million nodes", "k=100", "k=10,000")
    reference: dict[int, float] = {}
    for kind, prob in (("path", "0.999"), ("star", "uniform:0:1"), ("binary-tree", "0.5"), ("binary-tree", "0.9")):
        for inward, model in ((False, "ic"), (False, "lt"), (True, "ic"), (True, "lt")):
            # Under LT the weights into a node may sum to at most 1.
            fitting = (
                {"uniform:0:1": "uniform:0:1e-6", "0.9": "0.3"}.get(prob, prob) if inward and model == "lt" else prob
            )
            name = f"{kind}, {'in' if inward else 'out'}, {model.upper()}, {fitting}"
            if not options.only.search(f"traps {name}"):
                continue
            problem = [tool.generate(kind, "-n", MILLION), *["--reverse"] * inward, "--model", model, "--prob", fitting]
            cells = []
            for k in (100, 10_000):
                if k not in reference:
                    tree = tool.generate("random-tree", "-n", MILLION)
                    reference[k] = tool.median("solve", tree, "--prob", 0.5, "-k", k)["seconds"]["solve"]
                answer = tool.median("solve", *problem, "-k", k)
                ratio = answer["seconds"]["solve"] / max(answer["seconds"]["read"], reference[k])
                cells.append(f"{ratio:.1f}" + ("" if answer["status"] == "optimal" else f" (gap {answer['gap']:.0e})"))
            table.row(name, *cells)


def on_subset_sum(tool: Seedwise, options: argparse.Namespace) -> None:
    """IC in-stars whose 200 leaves trade value for chance at one rate: the best 100 have sizes that sum to 1."""
    table = Table("Subset sum, 200 leaves, k=100", "s", "Gap")
    for rng in range(3 if options.only.search("subset-sum") else 0):
        edges, nodes = tool.work / "subset-sum.csv", tool.work / "subset-sum-nodes.csv"
        tool.output("generate", "subset-sum", "-n", 200, "--rng", rng + 1, "--output", edges, "--nodes", nodes)
        answer = tool.median("solve", edges, "--nodes", nodes, "-k", 100, "--gap", 1e-6)
        table.row(f"instance {rng + 1}", answer["seconds"]["solve"], answer["gap"])


def main() -> None:
    """Runs the sections asked for."""
    parser = argument_parser(__doc__)
    parser.add_argument("--subsim", type=Path, help="SUBSIM's binary")
    parser.add_argument("--opim", type=Path, help="OPIM's binary")
    options = parser.parse_args()
    tool = Seedwise(options)
    for section in (against_peers, against_the_paper, at_scale, on_traps, on_subset_sum):
        section(tool, options)


if __name__ == "__main__":
    main()
