"""The default run on a grid of real networks, models and k, beside an earlier build, SUBSIM and OPIM-C.

All use one thread and the same delta, and the peers an epsilon of 0.01. Times leave out reading, and are medians over
runs with different random numbers. `--more FOLDER` adds the edge lists there; see docs/performance.md for ours.
"""

import argparse
import gzip
import json
import statistics
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

import peers
from harness import Table, argument_parser

DELTA = 0.001
EPSILON = 0.01
SCHEMES = [("ic", "wc"), ("ic", "0.01"), ("ic", "0.1"), ("lt", "wc")]
COUNTS = [1, 10, 100]
# These start with a line of counts, and these list each friendship once.
COUNTED = {"nethept", "nethept-weighted"}
UNDIRECTED = {"nethept", "facebook_combined"}
# Shorter runs gain little from a second thread.
LONG_RUN = 0.5


@dataclass
class Timing:
    """One program on one row."""

    seconds: float
    ratio: float
    peak_bytes: int


@dataclass
class Row:
    """A problem, and how each program did."""

    name: str
    ours: Timing
    before: Timing | None
    peer: Timing | None
    speed_up: float | None


def pairs_of(file: Path) -> list[tuple[int, int]]:
    """The arcs without loops, with nodes numbered from 0."""
    name = file.name.split(".")[0]
    with gzip.open(file, "rt") if file.suffix == ".gz" else file.open() as text:
        rows = [line.split()[:2] for line in text if not line.startswith("#")][name in COUNTED :]
    number: dict[str, int] = {}
    pairs = [(number.setdefault(a, len(number)), number.setdefault(b, len(number))) for a, b in rows if a != b]
    return pairs + [(b, a) for a, b in pairs] if name in UNDIRECTED else pairs


def median_of(timings: list[Timing]) -> Timing:
    """The run of the median time, with the least ratio of any."""
    middle = sorted(timings, key=lambda each: each.seconds)[len(timings) // 2]
    return Timing(middle.seconds, min(each.ratio for each in timings), middle.peak_bytes)


def time_solve(binary: Path, words: list[object], repeats: int, threads: int = 1) -> Timing:
    """A build of seedwise."""
    timings = []
    for rng in range(1, repeats + 1):
        options = ["--threads", threads, "--delta", DELTA, "--rng", rng, "--json", "--quiet"]
        done = peers.run_process([binary, "solve", *words, *options])
        answer = json.loads(done.output)
        timings.append(Timing(answer["seconds"]["solve"], 1 - answer["gap"], done.peak_bytes))
    return median_of(timings)


def time_peers(networks: dict[peers.Peer, peers.Converted], model: str, k: int, repeats: int) -> Timing | None:
    """The faster one. SUBSIM has no LT, and crashes on some networks."""
    medians = []
    for peer, network in networks.items():
        if peer == "subsim" and model != "ic":
            continue
        run = partial(peers.run_opim, network, model) if peer == "opim" else partial(peers.run_subsim, network)
        with suppress(peers.PeerError):
            answers = [run(k, EPSILON, DELTA) for _ in range(repeats)]
            medians.append(median_of([Timing(a.solve_seconds, a.ratio or 0, a.peak_bytes) for a in answers]))
    return min(medians, key=lambda each: each.seconds, default=None)


def rows_of(file: Path, options: argparse.Namespace) -> Iterator[Row]:
    """Those of one network."""
    name = file.name.split(".")[0]
    pairs = pairs_of(file)
    degree = Counter(target for _, target in pairs)
    plain = options.work / f"{name}.txt"
    plain.write_text("".join(f"{source} {target}\n" for source, target in pairs))
    for model, prob in SCHEMES:
        labels = {k: label for k in COUNTS if options.only.search(label := f"{name}, {model.upper()}, {prob}, k={k}")}
        given: list[peers.Peer] = [peer for peer in ("subsim", "opim") if labels and getattr(options, peer)]
        arcs = [(*pair, 1 / degree[pair[1]] if prob == "wc" else float(prob)) for pair in pairs] if given else []
        networks = {peer: peers.convert(peer, getattr(options, peer), arcs, options.work / "peers") for peer in given}
        for k, label in labels.items():
            words = [plain, "--model", model, "--prob", prob, "-k", k]
            ours = time_solve(options.seedwise, words, options.repeats)
            both = time_solve(options.seedwise, words, options.repeats, 2) if ours.seconds > LONG_RUN else None
            before = time_solve(options.before, words, options.repeats) if options.before else None
            peer = time_peers(networks, model, k, options.repeats)
            yield Row(label, ours, before, peer, ours.seconds / both.seconds if both else None)


def summarize(rows: list[Row]) -> None:
    """Prints the figures that the README and docs/performance.md quote."""
    print(f"\n0.95 is proven on {sum(row.ours.ratio >= 0.95 for row in rows)} of {len(rows)} rows.")
    if later := sorted(row.ours.seconds / row.peer.seconds for row in rows if row.peer):
        print(
            f"Our time over the faster peer's: median {statistics.median(later):.2f}, worst {later[-1]:.1f};", end=" "
        )
        print(f"above 1 on {sum(each > 1 for each in later)} rows, and above 10 on {sum(each > 10 for each in later)}.")
    if pairs := [(row.before, row.ours) for row in rows if row.before]:
        faster = [before.seconds / ours.seconds for before, ours in pairs]
        slowest = sorted((pair for pair in pairs if pair[0].ratio >= 0.95), key=lambda pair: -pair[0].seconds)[:10]
        print(f"The earlier build stalls on {sum(before.ratio < 0.95 for before, _ in pairs)} rows.", end=" ")
        print(f"We are {statistics.geometric_mean(faster):.2f} times as fast in the geometric mean,", end=" ")
        print(
            f"{statistics.geometric_mean(a.seconds / b.seconds for a, b in slowest):.2f} on its ten slowest,", end=" "
        )
        print(f"in {statistics.median(b.peak_bytes / a.peak_bytes for a, b in pairs):.2f} of its memory.")
    if ups := sorted(row.speed_up for row in rows if row.speed_up):
        print(f"Two threads, on {len(ups)} long rows: {ups[0]:.2f} to {ups[-1]:.2f} times as fast.")


def main() -> None:
    """Prints a line for each row, and a summary."""
    parser = argument_parser(__doc__)
    parser.add_argument("--more", type=Path, help="a folder of further edge lists")
    parser.add_argument("--json", type=Path, help="also write the rows here")
    for program in ("before", "subsim", "opim"):
        parser.add_argument(f"--{program}", type=Path, help="the program's path")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    files = [*sorted((options.data / "social").iterdir()), options.data / "outbreaks/email-Eu-core.txt"]
    table, rows = Table("Problem", "ms", "Ratio", "Before: ms", "Ratio", "Faster peer: ms", "Ratio"), []
    for file in files + sorted(options.more.iterdir() if options.more else ()):
        for row in rows_of(file, options):
            rows.append(row)
            cells = [(1000 * t.seconds, t.ratio) if t else ("", "") for t in (row.ours, row.before, row.peer)]
            table.row(row.name, *(cell for pair in cells for cell in pair))
    summarize(rows)
    if options.json:
        options.json.write_text(json.dumps([asdict(row) for row in rows]))


if __name__ == "__main__":
    main()
