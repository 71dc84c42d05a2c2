"""The integer program, as an LP file and through method="mip", against enumeration and the forest solver."""

import itertools
import math
import os
import random
import shutil
import signal
import subprocess
import sys
import threading
import time

import highspy
import pytest

import seedwise
from seedwise import hardness


class Case:
    """A small DAG with node attributes. In a `wild` one the numbers span many orders of magnitude."""

    def __init__(self, rng, wild=False, size=9):
        draw = random.Random(rng)

        def amount():
            return 10 ** draw.uniform(-10, 0) if wild and draw.random() < 0.5 else draw.random()

        self.size, self.k, self.budget = size, draw.randint(1, size // 2), draw.randint(0, 12) / 10
        self.edges = []
        for v in range(1, size):
            sources = draw.sample(range(v), min(v, draw.randint(1, 3)))
            self.edges += [(u, v, amount() / len(sources)) for u in sources]
        scale = 10 ** draw.uniform(-15, 30) if wild else 10
        self.value = {v: scale * amount() for v in range(size)}
        self.cost = {v: draw.randint(0, 7) / 10 for v in range(size)}
        self.seeded = [v for v in range(size) if draw.random() < 0.1]
        self.candidates = [v for v in range(size) if draw.random() < 0.75 and v not in self.seeded]
        self.k = min(self.k, len(self.candidates))
        self.nodes = {"value": self.value, "seeded": self.seeded, "candidate": self.candidates}

    def spread(self, seeds):
        chance = [float(v in seeds or v in self.seeded) for v in range(self.size)]
        for u, v, weight in self.edges:
            chance[v] = min(1, chance[v] + weight * chance[u])
        return sum(self.value[v] * chance[v] for v in range(self.size))

    def optimum(self, k, budget=math.inf):
        choices = (seeds for count in range(k + 1) for seeds in itertools.combinations(self.candidates, count))
        return max(self.spread(seeds) for seeds in choices if sum(map(self.cost.get, seeds)) <= budget + 1e-9)

    def files(self, cli):
        cli.write("; ".join(["source target p", *(f"{u} {v} {weight!r}" for u, v, weight in self.edges)]))
        rows = [f"{v},{self.value[v]!r},{self.cost[v]},{v in self.candidates},{v in self.seeded}" for v in self.value]
        return [
            "edges.txt",
            "--model",
            "lt",
            "--nodes",
            cli.write("; ".join(["id,value,cost,candidate,seeded", *rows]), "n.csv"),
        ]


def solved(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs


def test_the_lp_file_has_the_optimum_and_leads_back_to_the_seeds(cli):
    for rng in range(24):
        case = Case(rng)
        k, budget = (case.k, math.inf) if rng % 3 == 0 else (case.k if rng % 3 == 1 else case.size, case.budget)
        limits = [["-k", k], ["-k", k, "--budget", budget], ["--budget", budget]][rng % 3]
        problem = case.files(cli)
        cli.run("export", *problem, *limits, "--output", "best.lp")
        highs = solved(cli.folder / "best.lp")
        assert highs.getObjectiveValue() == pytest.approx(case.optimum(k, budget), abs=1e-4), rng
        if any(name.startswith("x") for name in highs.getLp().col_names_):
            highs.writeSolution(str(cli.folder / "best.sol"), 0)
            found = cli.json("evaluate", *problem, "--lp-solution", "best.sol")
            assert found["spread"] == pytest.approx(case.optimum(k, budget), abs=1e-4), rng


ODD = ["End", "a b", "a_b", "1e5", "x\nEnd\n", "\\", "<= -3:", "é", "\x1b" * 900, "y" * 900]


def test_any_label_is_safe_in_the_lp_file(tmp_path):
    edges = [(label, "hub", 0.01 * (1 + place)) for place, label in enumerate(ODD)]
    nodes = seedwise.export(edges, tmp_path / "odd.lp", 2, model="lt", nodes={"candidate": ODD})
    highs = solved(tmp_path / "odd.lp")
    values = dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))
    assert [node for name, node in nodes.items() if values.get(name, 0) > 0.5] == ODD[-2:]
    assert max(map(len, (tmp_path / "odd.lp").read_bytes().splitlines())) < 510


@pytest.mark.skipif(shutil.which("cbc") is None, reason="CBC is not installed")
def test_cbc_reads_the_lp_file(cli):
    cli.run("generate", "vertex-cover", cli.write("a:1 b; b c; c a:1"), "-k", 1, "--compact", "-o", "hard.csv")
    problem = ["hard.csv", "--model", "lt", "--nodes", "hard-nodes.csv"]
    cli.run("export", *problem, "-k", 13, "-o", "best.lp")
    subprocess.run(["cbc", "best.lp", "solve", "solution", "best.sol"], cwd=cli.folder, capture_output=True, check=True)
    found = cli.json("evaluate", *problem, "--lp-solution", "best.sol")
    assert found["spread"] == pytest.approx(2134)


@pytest.mark.parametrize("inward", [False, True])
def test_highs_and_the_forest_solver_agree(tmp_path, inward):
    draw = random.Random(4)
    pairs = [(draw.randrange(max(0, v - 40), v), v) for v in range(1, 3000) if v % 500]
    given = {"model": "lt", "reverse": inward, "prob": "wc:0.9" if inward else "uniform:0.2:1"}
    given["nodes"] = {"value": {v: draw.uniform(0, 3) for pair in pairs for v in pair}}
    ours = seedwise.solve(pairs, 25, method="forest", **given)
    seedwise.export(pairs, tmp_path / "forest.lp", 25, **given)
    assert ours.status == "optimal"
    assert solved(tmp_path / "forest.lp").getObjectiveValue() == pytest.approx(ours.spread, rel=1e-7)
    assert seedwise.solve(pairs, 25, method="mip", **given).spread == pytest.approx(ours.spread)


@pytest.mark.parametrize("wild", [False, True])
def test_mip_against_enumeration(wild):
    by_highs = 0
    for rng in range(400):
        case = Case(rng, wild)
        found = seedwise.solve(case.edges, case.k, model="lt", nodes=case.nodes, method="mip")
        optimum = case.optimum(case.k)
        assert len(set(found.seeds) & set(case.candidates)) == len(found.gains) == case.k
        assert found.lower_bound == found.spread == pytest.approx(case.spread(found.seeds), rel=1e-12, abs=0)
        assert max(optimum * (1 - 1e-9), found.spread) <= found.upper_bound <= optimum * (1 + 1e-5), rng
        assert (found.status == "optimal") == (found.gap <= 1e-9) and (wild or found.status == "optimal")
        by_highs += any("HiGHS's, and" in note.text for note in found.notes)
        if by_highs == 6:
            break
    assert by_highs == 6


@pytest.fixture(scope="module")
def too_hard():
    draw = random.Random(5)
    return hardness.vertex_cover([draw.sample(range(100), 2) for _ in range(400)], 55, compact=True)


def test_limits_end_highs(too_hard):
    ours = too_hard.solve(gap=0)
    for limit, status in [({"time_limit": 1.0}, "time_limit"), ({"memory_limit": 1000}, "memory_limit")]:
        found = too_hard.solve(method="mip", **limit)
        assert (found.status, found.method, found.confidence) == (status, "mip", 1)
        assert found.spread < found.upper_bound and found.seconds["solve"] < 30
    loose = too_hard.solve(method="mip", gap=ours.gap * 1.01)
    assert (loose.status, loose.spread) == ("within_gap", ours.spread)


def test_ctrl_c_ends_highs_and_keeps_the_answer(too_hard):
    def press_once_highs_runs():
        while not any("_relay" in thread.name for thread in threading.enumerate()):
            time.sleep(0.01)
        time.sleep(0.3)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press_once_highs_runs, daemon=True).start()
    with pytest.raises(seedwise.Interrupted) as caught:
        too_hard.solve(method="mip", time_limit=60)
    assert (caught.value.result.status, len(caught.value.result.seeds)) == ("interrupted", too_hard.k)
    assert not any("_relay" in thread.name for thread in threading.enumerate())


@pytest.mark.parametrize(
    ("chosen", "bound", "failure", "warning"),
    [(None, 1.0, "", "is not used"), (list(range(20)), math.inf, "Unknown.", "gave up: Unknown")],
)
def test_a_wrong_answer_from_highs_is_not_believed(monkeypatch, chosen, bound, failure, warning):
    def mistaken(_program, _threads, listen):
        listen(chosen, bound, 0)
        return failure

    monkeypatch.setattr("seedwise._highs._run", mistaken)
    instance = hardness.vertex_cover([(1, 2), (2, 3), (1, 3)], 1, compact=True)
    with pytest.warns(seedwise.SeedwiseWarning, match=warning):
        found = instance.solve(method="mip")
    assert (found.status, len(found.seeds)) == ("bound_stalled", 13)
    assert found.spread - 1e-6 <= 2134 <= found.upper_bound


def test_a_missing_highspy_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.raises(seedwise.InputError, match=r"seedwise\[mip\]"):
        seedwise.solve([("a", "b", 0.5)], 1, model="lt", method="mip")


@pytest.mark.parametrize(
    ("command", "edges", "message"),
    [
        ("export edges.txt -k 1 -o x.lp", "a b 1", "--model lt"),
        ("export edges.txt -k 1 --model lt -o x.lp", "a b 1; b a 1", "cycles"),
        ("export edges.txt --model lt", "a b 1", "-k, --budget"),
        ("export edges.txt --model lt --budget -1", "a b 1", "--budget"),
        ("solve edges.txt -k 1 --model lt --method mip", "a b 1", "Python"),
        ("evaluate edges.txt --lp-solution half.sol", "a b 1", "half.sol:2: expected 0 or 1"),
        ("evaluate edges.txt --lp-solution half.sol", "c b 1", "half.sol:1: the variable"),
        ("evaluate edges.txt --lp-solution edges.txt", "a b 1", "no seed's variable"),
    ],
)
def test_refusals(cli, command, edges, message):
    cli.write(edges)
    cli.write("x0_a 1; x1_b 0.5", "half.sol")
    assert message in cli.error(*command.split())
    assert not (cli.folder / "x.lp").exists()
