"""Sampling beyond the default run: tight gaps, curves, targets, and a budget together with k.

All on NetHEPT or wiki-Vote and on every core. `--before PATH` sets an earlier build beside this one.
"""

import argparse
import copy
import random
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from grid import pairs_of
from harness import Json, Seedwise, Table, argument_parser
from priced_greedy import greedy_sets, samples_by_node

TIGHT: list[tuple[str, list[object]]] = [
    ("nethept-simple", ["--prob", "wc", "-k", 50]),
    ("nethept-simple", ["--prob", "wc", "-k", 1000]),
    ("nethept-simple", ["--prob", "wc", "-k", 50, "--model", "lt"]),
    ("nethept-simple", ["--prob", 0.01, "-k", 50]),
    ("nethept-simple", ["--prob", 0.1, "-k", 50]),
    ("nethept-weighted", ["-k", 50]),
    ("nethept-weighted", ["-k", 50, "--model", "lt"]),
]
BUDGETS = {3: 1000, 8: 3000, 20: 8000}


def seconds(answer: Json) -> float:
    """Without reading."""
    return float(answer["seconds"]["solve"])


def tight_gaps(tools: list[Seedwise], folder: Path) -> None:
    """`--gap 0.02`."""
    table = Table("--gap 0.02", *["Seconds", "Gap"] * len(tools))
    for name, words in TIGHT:
        answers = [tool.median("solve", folder / f"{name}.txt.gz", *words, "--gap", 0.02) for tool in tools]
        table.row(
            " ".join(map(str, [name, *words])), *(cell for each in answers for cell in (seconds(each), each["gap"]))
        )


def series(tools: list[Seedwise], file: Path) -> None:
    """Questions that take many answers, against the solves that they replace."""
    table = Table("Question", *["Seconds", "Times the solves"] * len(tools))
    for prob in ("wc", 0.1):
        curves, targets = list[float](), list[float]()
        for tool in tools:
            solves = sum(seconds(tool.median("solve", file, "--prob", prob, "-k", k)) for k in (1, 10, 100))
            curve = seconds(tool.median("curve", file, "--prob", prob, "-k", 100))
            reach = tool.median("solve", file, "--prob", prob, "--reach", 1000)
            alone = seconds(tool.median("solve", file, "--prob", prob, "-k", len(reach["seeds"])))
            curves += [curve, curve / solves]
            targets += [seconds(reach), seconds(reach) / alone]
        table.row(f"curve -k 100 --prob {prob}", *curves)
        table.row(f"solve --reach 1000 --prob {prob}", *targets)


def spread_of(tool: Seedwise, edges: Path, seeds: Iterable[object]) -> float:
    """On the same runs for all seeds."""
    return float(tool.run("evaluate", edges, "--seeds", ",".join(map(str, seeds)), "--runs", 20_000)["spread"])


def fees(tools: list[Seedwise], files: list[Path]) -> None:
    """Each node's fee is about 80, and 12 for each follower, give or take half."""
    table = Table("Fees", "Greedy at its best price", *["Spread", "Ratio proven"] * len(tools))
    for file in files:
        pairs, draw = sorted(set(pairs_of(file))), random.Random(1)
        degree, edges, costs = Counter(a for a, _ in pairs), tools[0].work / "edges.txt", tools[0].work / "fees.csv"
        edges.write_text("".join(f"{a} {b}\n" for a, b in pairs))
        prices = [round((80 + 12 * degree[v]) * draw.uniform(0.5, 1.5)) for v in range(1 + max(map(max, pairs)))]
        costs.write_text("id,cost\n" + "".join(f"{node},{price}\n" for node, price in enumerate(prices)))
        holding = samples_by_node(pairs, len(prices))
        for k, budget in BUDGETS.items():
            sets = {frozenset(seeds) for seeds in greedy_sets(holding, prices, k, budget)}
            answers = [tool.run("solve", edges, "--nodes", costs, "-k", k, "--budget", budget) for tool in tools]
            cells = [cell for each in answers for cell in (spread_of(tools[0], edges, each["seeds"]), 1 - each["gap"])]
            greedy = max(spread_of(tools[0], edges, seeds) for seeds in sets)
            table.row(f"{file.name.split('.')[0]}, k={k}, budget {budget}", greedy, *cells)


def main() -> None:
    """Prints three tables; in each, this build comes first."""
    parser = argument_parser(__doc__)
    parser.add_argument("--before", type=Path, help="the earlier build's command-line tool")
    options = parser.parse_args()
    earlier: argparse.Namespace = copy.copy(options)
    earlier.seedwise = options.before
    tools, folder = [Seedwise(each) for each in (options, earlier) if each.seedwise], options.data / "social"
    tight_gaps(tools, folder)
    series(tools, folder / "nethept-simple.txt.gz")
    fees(tools, [folder / "nethept-simple.txt.gz", folder / "wiki-Vote.txt.gz"])


if __name__ == "__main__":
    main()
