"""Blocking, detecting and fairness on real networks.

    python3 bench/outbreaks.py [--greedy-replace PATH]

PATH is the program GreedyReplace of Xie et al. It draws the sources "a" itself, so it runs beside those only.
"""

import argparse
import gzip
import random
import subprocess
import time
from pathlib import Path

from harness import Seedwise, Table, argument_parser

PEER_SAMPLES = 10_000


def peer_seconds(binary: Path, options: argparse.Namespace) -> float:
    """It reads its settings from standard input, and `../data` and `../results` from where it runs."""
    edges = (options.data / "outbreaks/email-Eu-core.txt").read_text().splitlines()
    for folder in ("data", "results", "run"):
        (options.work / "peer" / folder).mkdir(parents=True, exist_ok=True)
    (options.work / "peer/data/email.txt").write_text("\n".join([f"1005 {len(edges)}", *edges, ""]))
    start = time.perf_counter()
    subprocess.run(
        [binary.resolve()],
        input=PEER_SETTINGS,
        text=True,
        cwd=options.work / "peer/run",
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - start


def blocking(tool: Seedwise, options: argparse.Namespace) -> None:
    """On one thread, as the peer runs. The outbreak that is left is from a million further runs."""
    table = Table("Blocking 20 of email-Eu-core", "Outbreak left", "By degree", "Proven", "Seconds", "Times sooner")
    network, file = options.data / "outbreaks/email-Eu-core-wc.csv.gz", tool.work / "blocked.csv"
    for name in "ab":
        sources = options.data / f"outbreaks/email-Eu-core-sources-{name}.txt"
        found = tool.median("block", network, "-k", 20, "--sources-file", sources, "--threads", 1, "--output", file)
        left = tool.run("evaluate", network, "--seeds-file", sources, "--blocked-file", file, "--runs", 10**6)
        seconds = found["seconds"]["solve"]
        lead = peer_seconds(options.greedy_replace, options) / seconds if options.greedy_replace and name == "a" else ""
        table.row(f"sources {name}", f"{left['spread']:.2f}", found["degree_spread"], 1 - found["gap"], seconds, lead)


def slashdot(tool: Seedwise, options: argparse.Namespace) -> None:
    """From ten random sources, beside a solve for 50 seeds."""
    table = Table("Blocking 50 of Slashdot", "Before", "After", "Proven", "Seconds", "Times a solve")
    network = options.data / "social/soc-Slashdot0902.txt.gz"
    with gzip.open(network, "rt") as lines:
        nodes = sorted({word for line in lines if not line.startswith("#") for word in line.split()})
    for prob, rng in [("wc", 1), ("wc", 2), ("wc", 3), (0.1, 1)]:
        solve = tool.median("solve", network, "-k", 50, "--prob", prob)["seconds"]["solve"]
        found = tool.run(
            "block", network, "-k", 50, "--prob", prob, "--sources", ",".join(random.Random(rng).sample(nodes, 10))
        )
        seconds = found["seconds"]["solve"]
        table.row(
            f"{prob}, sources {rng}", found["unblocked"], found["spread"], 1 - found["gap"], seconds, seconds / solve
        )


def detecting(tool: Seedwise, options: argparse.Namespace) -> None:
    """Under wc."""
    table = Table("Watching email-Eu-core", "Chance", "Proven", "Seconds")
    for k in (10, 20):
        found = tool.run("detect", options.data / "outbreaks/email-Eu-core.txt", "-k", k, "--prob", "wc")
        table.row(f"k = {k}", found["chance"], 1 - found["gap"], found["seconds"]["solve"])


def fairness(tool: Seedwise, options: argparse.Namespace) -> None:
    """IC, p = 0.1, k = 15. The least share is from a million further runs."""
    table = Table(
        "Antelope Valley", "Least share, %", "Proven", "Spread", "Plain spread", "Seconds", "Times a plain solve"
    )
    for number in (0, 1):
        edges, nodes = (options.data / f"groups/antelope-valley-{number}-{name}.csv" for name in ("edges", "nodes"))
        problem = [edges, "--prob", 0.1]
        plain = tool.median("solve", *problem, "-k", 15)["seconds"]["solve"]
        for column in ("gender", "ethnicity", "age", "region"):
            groups = ["--nodes", nodes, "--group", column]
            found = tool.median("solve", *problem, *groups, "-k", 15, "--fair")
            scored = tool.run("evaluate", *problem, *groups, "--seeds", ",".join(found["seeds"]), "--runs", 10**6)
            least, proven = (
                min(row["share"] for row in scored["groups"]),
                found["least_share"] / found["least_share_bound"],
            )
            seconds = found["seconds"]["solve"]
            table.row(
                f"{number}, {column}",
                100 * least,
                proven,
                found["spread"],
                found["plain_spread"],
                seconds,
                seconds / plain,
            )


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
