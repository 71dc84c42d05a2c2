"""What `solve --explain` takes, and how near its estimated substitutes come to the exact ones.

python3 bench/explain.py --only speed

Times are processor seconds on one thread: of the whole command without the flag, and what the flag adds. For accuracy,
the same seeds on a tree or DAG are explained twice: exactly, and by sampling, which a chance to attend just below 1
forces. A substitute's shortfall is what it loses beyond the best one, as a share of the seed's own worth. That section
needs the Python package. Sections: speed, accuracy.
"""

import resource
import warnings
from pathlib import Path
from statistics import mean
from typing import Any

from harness import Json, Seedwise, Table, argument_parser


def timed(tool: Seedwise, *arguments: object) -> tuple[Json, float]:
    """The answer, and the processor time that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    answer = tool.run("solve", *arguments, "--threads", 1)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return answer, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def speed(tool: Seedwise, data: Path) -> None:
    """Real networks, and a generated one of a million nodes."""
    million = tool.generate("power-law", "-n", 1_000_000, "-m", 5_000_000)
    taxonomy = [data / "trees/ncbi-taxonomy-nodes.dmp.gz", "--source", 2, "--target", 1, "--prob", 0.5]
    rows: list[tuple[str, list[object], int]] = [
        ("NetHEPT, wc", [data / "social/nethept-simple.txt.gz"], 50),
        ("Slashdot, wc", [data / "social/soc-Slashdot0902.txt.gz"], 50),
        *(("taxonomy, 0.5", [*taxonomy], k) for k in (100, 10_000)),
        *(("power law, wc", [million, "--gap", 0.2], k) for k in (50, 10_000)),
        ("power law, 0.1", [million, "--gap", 0.2, "--prob", 0.1], 1),
    ]
    table = Table("Network", "Nodes", "k", "Solve, s", "Explain, s", "Campaigns", "Losses")
    for name, arguments, k in rows:
        _, plain = timed(tool, *arguments, "-k", k)
        answer, both = timed(tool, *arguments, "-k", k, "--explain")
        found = answer["explanation"]
        kind = "exact" if found["exact_losses"] else "estimated"
        table.row(name, answer["nodes"], k, plain, both - plain, found["runs"], kind)


def accuracy(data: Path) -> None:
    """Each sampled substitute is scored exactly."""
    import seedwise

    warnings.simplefilter("ignore", seedwise.SeedwiseWarning)
    rows: list[tuple[str, dict[str, Any], dict[str, Any]]] = [
        ("trees/d3-org-chart.csv", {"undirected": True}, {"prob": 0.5}),
        ("trees/river-colorado.csv", {"null": 0}, {"prob": 0.99}),
        ("dags/gene-ontology.tsv.gz", {}, {"prob": "wc:0.8", "model": "lt"}),
        ("dags/scotus-acyclic.txt.gz", {}, {"prob": "wc:0.8", "model": "lt"}),
    ]
    table = Table("Network, 20 seeds", "Mean shortfall, %", "Worst, %", "Losses within 2 standard errors")
    for file, reading, model in rows:
        network = seedwise.read(data / file, **reading)
        solution = seedwise.solve(network, 20, **model)
        exact = solution.explain().roles
        solution._recipe.setting.options["attend"] = 1 - 1e-12
        shortfalls, near = [], 0
        for best, role in zip(exact, solution.explain().roles, strict=True):
            swapped = [role.substitute if seed == role.seed else seed for seed in solution.seeds]
            loss = solution.spread - seedwise.evaluate(network, swapped, **model).spread
            shortfalls.append(100 * max(loss - (best.loss or 0), 0) / (best.worth or 1))
            near += abs(loss - (role.loss or 0)) <= 2 * role.loss_error
        table.row(file, round(mean(shortfalls), 3), round(max(shortfalls), 3), f"{near} of {len(exact)}")


if __name__ == "__main__":
    options = argument_parser(__doc__).parse_args()
    if options.only.search("speed"):
        speed(Seedwise(options), options.data)
    if options.only.search("accuracy"):
        accuracy(options.data)
