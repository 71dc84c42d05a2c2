"""SIR beside EoN and IC, `robust` beside its solves, and `learn` at scale.

    python3 bench/probabilities.py

Needs EoN. Times leave out reading, except those of `learn`.
"""

import argparse
import time
from pathlib import Path

import EoN
import networkx as nx
import numpy as np

from harness import Seedwise, Table, argument_parser

NETWORKS = {
    "email-Eu-core": ("outbreaks/email-Eu-core.txt", [0.005, 0.03]),
    "ca-GrQc": ("social/ca-GrQc.txt", [0.02, 0.15]),
    "NetHEPT": ("social/nethept-simple.txt.gz", [0.03, 0.15]),
    "wiki-Vote": ("social/wiki-Vote.txt.gz", [0.01, 0.05]),
}
RUNS = 1000


def simulation(tool: Seedwise, options: argparse.Namespace) -> None:
    """The same runs from the five nodes of most out-edges, on one thread."""
    table = Table("SIR, recovery 1", "Rate", "EoN's mean", "Our interval", "EoN, s", "Ours, s", "Times as fast")
    for name in ("email-Eu-core", "ca-GrQc"):
        file, rates = NETWORKS[name]
        graph = nx.read_edgelist(options.data / file, create_using=nx.DiGraph)
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        seeds = sorted(graph, key=graph.out_degree, reverse=True)[:5]
        for rate in rates:
            start = time.perf_counter()
            sizes = [EoN.fast_SIR(graph, rate, 1, initial_infecteds=seeds)[3][-1] for _ in range(RUNS)]
            theirs = time.perf_counter() - start
            model = ["--model", "sir", "--rate", rate, "--recovery", 1]
            found = tool.run(
                "evaluate", options.data / file, "--seeds", ",".join(seeds), *model, "--runs", RUNS, "--threads", 1
            )
            mean = f"{np.mean(sizes):.1f} ± {np.std(sizes) / RUNS**0.5:.1f}"
            ours = found["seconds"]["evaluate"]
            table.row(
                name,
                rate,
                mean,
                f"{found['lower_bound']:.1f} to {found['upper_bound']:.1f}",
                theirs,
                ours,
                theirs / ours,
            )


def solves(tool: Seedwise, options: argparse.Namespace) -> None:
    """IC gets the chance that SIR passes along one edge."""
    table = Table("Solve, k = 10", "Rate", "IC's spread", "SIR's spread", "IC, s", "SIR, s", "Times as long")
    for name, (file, rates) in NETWORKS.items():
        for rate in rates:
            solve = ["solve", options.data / file, "-k", 10]
            plain = tool.median(*solve, "--prob", rate / (rate + 1))
            sir = tool.median(*solve, "--model", "sir", "--rate", rate, "--recovery", 1)
            times = plain["seconds"]["solve"], sir["seconds"]["solve"]
            table.row(name, rate, plain["spread"], sir["spread"], *times, times[1] / times[0])


def robust(tool: Seedwise, options: argparse.Namespace) -> None:
    """With the guesses 0.01, 0.1 and wc."""
    table = Table("Robust", "k", "Worst share", "Bound", "Three solves, s", "Robust, s", "Times as long")
    guesses = [("--prob", guess) for guess in (0.01, 0.1, "wc")]
    for name, (file, _) in NETWORKS.items():
        for k in (10, 50):
            alone = sum(
                tool.median("solve", options.data / file, "-k", k, *each)["seconds"]["solve"] for each in guesses
            )
            found = tool.median("robust", options.data / file, "-k", k, *(word for each in guesses for word in each))
            seconds = found["seconds"]["solve"]
            table.row(name, k, found["worst_share"], found["share_bound"], alone, seconds, seconds / alone)


def write_log(edges: Path, rows: int, path: Path) -> None:
    """Each item is taken up along five random edges, first by the source."""
    pairs, rng = np.loadtxt(edges, dtype=np.int64), np.random.default_rng(1)
    users = pairs[rng.integers(len(pairs), size=rows // 2)].ravel()
    times = np.repeat(rng.integers(10**6, size=rows // 2), 2) + np.tile([0, 1], rows // 2) * rng.integers(
        1, 1000, size=rows
    )
    log = np.column_stack([np.arange(rows) // 10, users, times])
    np.savetxt(path, log, fmt="%d", delimiter=",", header="item,user,time", comments="")


def learning(tool: Seedwise, _options: argparse.Namespace) -> None:
    """On a million edges."""
    table = Table("Rows", "Explained", "Seconds", "Times the row above")
    edges, before = tool.generate("power-law", "-n", 100_000, "-m", 1_000_000), None
    for rows in (1_000_000, 10_000_000):
        if not (log := tool.work / f"log-{rows}.csv").exists():
            write_log(edges, rows, log)
        found = tool.run("learn", edges, "--log", log)
        seconds = sum(found["seconds"].values())
        table.row(f"{rows:,}", f"{found['explained']:,}", seconds, seconds / before if before else "")
        before = seconds


def main() -> None:
    """Runs the sections that `--only` matches."""
    options = argument_parser(__doc__).parse_args()
    for section in (simulation, solves, robust, learning):
        if options.only.search(section.__name__):
            section(Seedwise(options), options)


if __name__ == "__main__":
    main()
