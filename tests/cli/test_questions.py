"""Budgets, targets, deadlines, curves, comparisons and worth, on networks small enough to work out by hand."""

import csv

import pytest
from pytest import approx

# Alone, hub reaches 4 nodes, x reaches 2 and p reaches 1.5.
EDGES = "hub a 1; a b 1; b c 1; x y 1; p q .5"
COSTS = "id,cost; hub,10; a,10; b,10; x,2; p,2; c,5; y,5; q,5"


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("flags", "seeds", "cost", "least_cost", "claim"),
    [
        ("--reach 5", ["hub", "x"], 2, 2, "it takes at least 2 seeds to reach 5."),
        ("--reach 50%", ["hub"], 1, 1, "it takes at least 1 seed to reach 4."),
        ("--nodes costs.csv --budget 9", ["x", "p", "c"], 9, None, "no set of seeds within the budget spreads"),
        ("--nodes costs.csv --budget 9 -k 1", ["x"], 2, None, "no set of at most 1 seed within the budget"),
        ("--nodes costs.csv --reach 3.5", ["x", "p"], 4, 4, "it costs at least 4 to reach 3.5."),
    ],
)
def test_budgets_and_targets(cli, flags, seeds, cost, least_cost, claim):
    cli.write(COSTS, "costs.csv")
    command = ["solve", cli.write(EDGES), *flags.split()]
    answer = cli.json(*command)
    assert (answer["seeds"], answer["cost"], answer["least_cost"]) == (seeds, cost, least_cost)
    assert f"Optimal: {claim}" in cli.run(*command, "--report", "page.html").stdout
    assert f"Optimal: {claim}" in (cli.folder / "page.html").read_text(encoding="utf-8")


def test_a_deadline_holds_in_every_output(cli):
    command = ["solve", cli.write("a b 1; b c .5; c d .5"), "-k", 1, "--steps", 1]
    assert "2 of 4 nodes, within 1 round" in cli.run(*command, "--activation", "p.csv", "--report", "p.html").stdout
    assert [float(row["probability"]) for row in rows_of(cli.folder / "p.csv")] == [1, 1, 0, 0]
    assert "<dt>Deadline</dt><dd>1 round</dd>" in (cli.folder / "p.html").read_text(encoding="utf-8")


def test_curve_follows_optima_that_are_not_nested(cli):
    edges = cli.write("r a .9; r b .9; a a1 1; b b1 1")
    command = ["curve", edges, "-k", 2, "--nodes", cli.write("id,value; r,0", "nodes.csv")]
    first, second = cli.json(*command, "--output", "curve.csv", "--report", "curve.html")["points"]
    assert (first["added"], sorted(second["added"]), second["removed"]) == (["r"], ["a", "b"], ["r"])
    assert [float(row["spread"]) for row in rows_of(cli.folder / "curve.csv")] == approx([3.6, 4])
    assert "Optimal for every number" in (cli.folder / "curve.html").read_text(encoding="utf-8")
    assert ", - r\n" in cli.run(*command).stdout


def test_compare_scores_every_set_and_keeps_names_as_text(cli):
    files = ["--seeds-file", cli.write("x", "=<b>.txt"), "--seeds-file", cli.write("hub; x", "two.txt")]
    command = ["compare", cli.write(EDGES), "-k", 1, *files, "--seeds", "p"]
    answer = cli.json(*command, "--output", "scores.csv", "--report", "scores.html")
    scores = {one["name"]: (one["share"], one["allowed"]) for one in answer["contenders"]}
    assert list(scores) == ["seedwise", "degree", "pagerank", "random", "=<b>.txt", "two.txt", "yours"]
    assert [scores[name] for name in ("seedwise", "two.txt", "yours")] == [(1, True), (1.5, False), (0.375, True)]
    assert rows_of(cli.folder / "scores.csv")[4]["name"] == "'=<b>.txt"
    assert "<b>" not in (cli.folder / "scores.html").read_text(encoding="utf-8")
    assert "two.txt (outside the limits)" in cli.run(*command).stdout


def test_worth(cli):
    answer = cli.json("evaluate", cli.write(EDGES), "--seeds", "hub,b,p", "--worth", "--output", "worth.csv")
    assert {one["seed"]: one["worth"] for one in answer["worth"]} == {"hub": 2, "b": 0, "p": 1.5}
    assert [float(row["worth"]) for row in rows_of(cli.folder / "worth.csv")] == [2, 0, 1.5]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve edges.txt --reach 101%", '--reach: "101%"'),
        ("solve edges.txt --reach 7 -k 1", "Ask for at most 4"),
        ("solve edges.txt --budget -1", "--budget"),
        ("solve edges.txt -k 1 --steps 1.5", "--steps"),
        ("curve edges.txt -k 2 --reach 3", "--reach"),
        ("compare edges.txt", "-k"),
        ("compare edges.txt -k 1 --seeds-file s.txt --output s.txt", "would replace the --seeds-file"),
        ("evaluate edges.txt --seeds a --output a.csv", "--worth"),
        ("evaluate edges.txt --seeds-file s.txt --seeds-file s.txt", "more than once"),
    ],
)
def test_what_cannot_work_is_refused(cli, line, cause):
    cli.write(EDGES)
    assert cause in cli.error(*line.split())


def test_a_plain_solve_only_points_to_the_explanation_and_the_seeds_file_has_names(cli):
    question = ["solve", cli.write("a b 0.5; a c 0.5; d e 0.5"), "-k", 1]
    assert "--explain" in cli.run(*question).stdout
    assert "explanation" not in cli.json(*question)
    names = ["--nodes", cli.write("id,who; a,=Ann; d,Di", "who.csv"), "--name", "who"]
    assert "=Ann (a)   Di (d)" in cli.run(*question, *names, "--explain", "--output", "seeds.csv").stdout
    assert (cli.folder / "seeds.csv").read_text() == 'id,gain,name\na,2,"\'=Ann"\n'
    assert cli.json("evaluate", question[1], "--seeds-file", "seeds.csv")["seeds"] == ["a"]
    assert "--report" in cli.error(*question, "--title", "Plan")
