"""Draws the cases of sweep.py: a network, a model, a question and limits, each from its own number."""

import math
import random
from dataclasses import dataclass, field
from pathlib import Path

from harness import Seedwise

KINDS = ["random-tree", "preferential-tree", "river", "path", "star", "binary-tree", "dag", "power-law", "power-law"]
# Each file, about how many nodes it has, and what it takes to read it.
REAL = [
    ("trees/d3-org-chart.csv", 1_500, ["--source", "parentId", "--target", "id"]),
    ("trees/plant-megatree.tre.gz", 145_000, []),
    ("trees/ncbi-taxonomy-nodes.dmp.gz", 1_000_000, ["--source", "2", "--target", "1"]),
    ("trees/river-colorado.csv", 11_000, ["--null", "0"]),
    ("trees/river-conus.csv.gz", 109_000, ["--null", "0"]),
    ("dags/gene-ontology.tsv.gz", 38_000, []),
    ("dags/scotus-acyclic.txt.gz", 25_000, []),
    ("outbreaks/email-Eu-core.txt", 1_000, []),
    ("social/ca-GrQc.txt", 5_000, []),
    ("social/nethept-simple.txt.gz", 15_000, []),
    ("social/wiki-Vote.txt.gz", 7_000, []),
    ("social/soc-Slashdot0902.txt.gz", 82_000, []),
]
SIZES = [1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000]
PROBABILITIES = ["wc", "wc", "0.001", "0.01", "0.1", "0.5", "0.9", "0.99", "0.999", "trivalency", "uniform:0.001:0.999"]


@dataclass
class Case:
    """One command, in the parts that its checks need."""

    command: str
    problem: list[str]
    """The file and the options that `evaluate` shares."""
    options: dict[str, str] = field(default_factory=dict)
    interrupt_after: float | None = None

    def words(self) -> list[str]:
        """The arguments of the command."""
        return [self.command, *self.problem, *(word for option in self.options.items() for word in option if word)]


def _node_table(edges: Path, draw: random.Random, path: Path) -> float:
    """Writes values, costs and roles for a generated network. Returns the mean cost."""
    with edges.open() as lines:
        nodes = sorted({word for line in lines if not line.startswith("#") for word in line.split()[:2]})
    unit, prices = draw.choice([1, 0.1, 5 / 6, 1e-40, 1e40]), draw.choice([1, 5, 1000])
    worth, values = draw.choice([1, 0.1, 1e-60, 1e60]), draw.choice([[1], [1, 2, 3], [0, 0, 0, 50]])
    barred = draw.choice([0, 0, 0.9])
    seeded = set(draw.sample(nodes, draw.choice([0, 0, 1, 9])))
    with path.open("w") as table:
        print("id,value,cost,candidate,seeded,group", file=table)
        for node in nodes:
            amounts = f"{worth * draw.choice(values)!r},{unit * draw.randint(1, prices)!r}"
            print(
                f"{node},{amounts},{int(draw.random() >= barred)},{int(node in seeded)},{draw.randrange(3)}", file=table
            )
    return unit * (prices + 1) / 2


def _network(tool: Seedwise, data: Path, largest: int, draw: random.Random) -> tuple[list[str], int, float | None]:
    """The words that read it, its size, and the mean cost if it has a node table."""
    real = [each for each in REAL if each[1] <= largest and (data / each[0]).exists()]
    if real and draw.random() < 0.3:
        name, nodes, reading = draw.choice(real)
        return [str(data / name), *reading], nodes, None
    kind, nodes = draw.choice(KINDS), draw.choice([size for size in SIZES if size <= largest])
    edges = ["-m", nodes * draw.choice([2, 5])] if kind in ("dag", "power-law") else []
    file = tool.generate(kind, "-n", nodes, *edges)
    if draw.random() < 0.6:
        return [str(file)], nodes, None
    table = tool.work / "sweep-nodes.csv"
    return [str(file), "--nodes", str(table)], nodes, _node_table(file, draw, table)


def _learning(case: Case, draw: random.Random, log: Path) -> Case:
    """With the network and the limits of another case, and a log in which items pass along random edges."""
    with Path(case.problem[0]).open() as lines:
        edges = [line.split()[:2] for line in lines if not line.startswith("#")]
    items = draw.choice([1, 30, len(edges)])
    with log.open("w") as rows:
        print("item,user,time", file=rows)
        for source, target in draw.choices(edges, k=draw.choice([100, len(edges)])):
            item, time = draw.randrange(items), draw.randrange(1000)
            print(f"{item},{source},{time}\n{item},{target},{time + draw.randint(1, 50)}", file=rows)
    limits = {name: value for name, value in case.options.items() if name.endswith(("-limit", "--report"))}
    return Case("learn", [case.problem[0], "--log", str(log), "--holdout", str(log)], limits, case.interrupt_after)


def draw_case(tool: Seedwise, data: Path, largest: int, seconds: float, number: int) -> Case:
    """The same number gives the same case, given the same `largest` and data."""
    draw = random.Random(number)
    problem, nodes, cost = _network(tool, data, largest, draw)
    problem += draw.choice([[], [], ["--reverse"], ["--undirected"]])
    if draw.random() < 0.3:
        problem += ["--model", "lt", "--prob", draw.choice(["wc", "wc:0.5", "wc:0.999", "wc:0.001"])]
    else:
        problem += ["--prob", draw.choice(PROBABILITIES)]
        problem += ["--model", "sir", "--recovery", draw.choice(["0.05", "0.5", "1"])] if draw.random() < 0.25 else []
    if draw.random() < 0.1:
        problem += ["--attend", draw.choice(["0.05", "0.8"])]
    if draw.random() < 0.2:
        problem += ["--steps", str(draw.choice([0, 1, 2, 5, 50, nodes // 3]))]
    problem += ["--rng", str(draw.randint(1, 6))]

    k = draw.choice([1, 2, 5, 10, 100, round(math.exp(draw.uniform(0, math.log(nodes / 2))))])
    case = Case(draw.choice(["solve"] * 4 + ["curve", "compare", "robust", "block", "detect"]), problem, {"-k": str(k)})
    if case.command == "robust":
        case.options["--prob"] = "wc:0.3"
    if cost is not None and draw.random() < 0.6:
        case.options["--budget"] = repr(cost * k * draw.choice([0.3, 1]))
        if case.command != "curve" and draw.random() < 0.5:
            del case.options["-k"]
    elif case.command in ("solve", "compare") and draw.random() < 0.2:
        case.options = {"--reach": draw.choice(["1%", "30%", "90%", "100%"])} | draw.choice([{}, case.options])
    if draw.random() < 0.25:
        case.options["--gap"] = draw.choice(["0", "0.01", "0.3", "0.9"])
    if draw.random() < 0.1 and case.command != "block":
        case.options["--method"] = "sampling"
    if cost is not None and case.command in ("solve", "compare") and draw.random() < 0.5:
        case.options["--group"] = "group"
        case.options |= {"--fair": ""} if "--reach" not in case.options and draw.random() < 0.6 else {}
    if case.command == "block" and "--attend" in problem:
        del problem[problem.index("--attend") : problem.index("--attend") + 2]
    if draw.random() < 0.25:
        case.options["--memory-limit"] = f"{round(20 + nodes * draw.choice([60, 120, 250]) / 2**20)}M"
    if draw.random() < 0.15:
        case.options["--report"] = str(tool.work / "sweep-report.html")
    case.options["--time-limit"] = str(seconds * draw.choice([0.1, 0.5, 1]))
    if draw.random() < 0.1:
        case.interrupt_after = float(case.options.pop("--time-limit"))
    if "sir" in problem and "--steps" not in problem and case.command != "robust" and draw.random() < 0.5:
        at = problem.index("--prob")
        problem[at : at + 2] = ["--rate", draw.choice(["0.001", "0.1", "30"])]
    if Path(problem[0]).parent == tool.work and draw.random() < 0.08:
        return _learning(case, draw, tool.work / "sweep-log.csv")
    return case
