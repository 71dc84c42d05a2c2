"""Blocking, detecting and fairness on real networks.

    python3 bench/outbreaks.py [--greedy-replace PATH]

PATH is the program GreedyReplace of Xie et al. It draws the sources "a" itself, so it runs beside those only.
"""

import argparse
import gzip
import random
import subprocess
from pathlib import Path
from statistics import median

from harness import Seedwise, Table, argument_parser

# The file, IC, wc, ten sources and twenty nodes to block.
PEER_SETTINGS = "email.txt 0 1 10 20"


def run_peer(binary: Path, options: argparse.Namespace) -> tuple[float, float]:
    """The outbreak that it leaves and the processor time of its choice, both as it reports them.

    It reads its settings from standard input, and `../data` and `../results` from where it runs.
    """
    edges = (options.data / "outbreaks/email-Eu-core.txt").read_text().splitlines()
    for folder in ("data", "results", "run"):
        (options.work / "peer" / folder).mkdir(parents=True, exist_ok=True)
    (options.work / "peer/data/email.txt").write_text("\n".join([f"1005 {len(edges)}", *edges, ""]))
    folder_to_run = options.work / "peer/run"
    done = subprocess.run(
        [binary.resolve()], input=PEER_SETTINGS, text=True, cwd=folder_to_run, check=True, capture_output=True
    )
    sources = done.stdout.partition("source: ")[2].split()[:10]
    if sorted(sources) != sorted((options.data / "outbreaks/email-Eu-core-sources-a.txt").read_text().split()):
        raise RuntimeError(f"The peer drew other sources: {sources}")
    _, spread, seconds = (options.work / "peer/results/GR-IC-WC-email.txt").read_text().split()
    return float(spread), float(seconds)


def blocking(tool: Seedwise, options: argparse.Namespace) -> None:
    """On one thread, as the peer runs. The outbreak that is left is from a million further runs."""
    table = Table("Blocking 20 of email-Eu-core", "Outbreak left", "By degree", "Proven", "Seconds", "Times sooner")
    peer = run_peer(options.greedy_replace, options) if options.greedy_replace else None
    if peer:
        table.row("GreedyReplace, sources a", f"{peer[0]:.2f}", "", "nothing", peer[1], "")
    network, file = options.data / "outbreaks/email-Eu-core-wc.csv.gz", tool.work / "blocked.csv"
    for name in "ab":
        sources = options.data / f"outbreaks/email-Eu-core-sources-{name}.txt"
        found = tool.median("block", network, "-k", 20, "--sources-file", sources, "--threads", 1, "--output", file)
        left = tool.run("evaluate", network, "--seeds-file", sources, "--blocked-file", file, "--runs", 10**6)
        seconds = found["seconds"]["solve"]
        lead = peer[1] / seconds if peer and name == "a" else ""
        table.row(f"sources {name}", f"{left['spread']:.2f}", found["degree_spread"], 1 - found["gap"], seconds, lead)


def slashdot(tool: Seedwise, options: argparse.Namespace) -> None:
    """From ten random sources, beside a solve for 50 seeds."""
    table = Table("Blocking 50 of Slashdot", "Before", "After", "Proven", "Seconds", "Times a solve")
    network = options.data / "social/soc-Slashdot0902.txt.gz"
    with gzip.open(network, "rt") as lines:
        nodes = sorted({word for line in lines if not line.startswith("#") for word in line.split()})
    solves = {
        prob: tool.median("solve", network, "-k", 50, "--prob", prob)["seconds"]["solve"] for prob in ("wc", "0.1")
    }
    for prob, rng in [*(("wc", rng) for rng in range(1, 7)), ("0.1", 2)]:
        found = tool.run(
            "block", network, "-k", 50, "--prob", prob, "--sources", ",".join(random.Random(rng).sample(nodes, 10))
        )
        seconds = found["seconds"]["solve"]
        table.row(
            f"{prob}, sources {rng}",
            found["unblocked"],
            found["spread"],
            1 - found["gap"],
            seconds,
            seconds / solves[prob],
        )


def detecting(tool: Seedwise, options: argparse.Namespace) -> None:
    """Under wc, at the default gap and at those that are in reach."""
    table = Table("Watching email-Eu-core", "Gap", "Chance", "Proven", "Seconds")
    for k, gap in ((10, 0.05), (10, 0.1), (20, 0.05), (20, 0.08)):
        found = tool.run("detect", options.data / "outbreaks/email-Eu-core.txt", "-k", k, "--prob", "wc", "--gap", gap)
        table.row(f"k = {k}", gap, found["chance"], f"{1 - found['gap']:.4f}", found["seconds"]["solve"])


def fairness(tool: Seedwise, options: argparse.Namespace) -> None:
    """IC, p = 0.1, k = 15. Each figure is the median over `--rng` 1 to 5; the least share is from 300,000 more runs."""
    table = Table("Antelope Valley", "Gap", "Least share, %", "Proven", "Spread", "Seconds", "Times a plain solve")
    for number, gap in ((0, 0.05), (0, 0.1), (1, 0.05)):
        edges, nodes = (options.data / f"groups/antelope-valley-{number}-{name}.csv" for name in ("edges", "nodes"))
        solves = [["solve", edges, "--prob", 0.1, "-k", 15, "--gap", gap, "--rng", rng] for rng in range(1, 6)]
        plain = median(tool.median(*solve)["seconds"]["solve"] for solve in solves)
        for column in ("gender", "ethnicity", "age", "region"):
            groups = ["--nodes", nodes, "--group", column]
            rows = []
            for solve in solves:
                found = tool.run(*solve, *groups, "--fair")
                seeds = ["--seeds", ",".join(found["seeds"]), "--runs", 300_000]
                shares = [row["share"] for row in tool.run("evaluate", edges, "--prob", 0.1, *groups, *seeds)["groups"]]
                proven, seconds = found["least_share"] / found["least_share_bound"], found["seconds"]["solve"]
                rows.append((100 * min(shares), proven, found["spread"], seconds, seconds / plain))
            table.row(f"{number}, {column}", gap, *map(median, zip(*rows, strict=True)))


def main() -> None:
    """Runs the sections that `--only` matches."""
    parser = argument_parser(__doc__)
    parser.add_argument("--greedy-replace", type=Path, help="the peer's binary")
    options = parser.parse_args()
    for section in (blocking, slashdot, detecting, fairness):
        if options.only.search(section.__name__):
            section(Seedwise(options), options)


if __name__ == "__main__":
    main()
