"""The hard instances: the paper's figures, the way back, and the files."""

import gzip
import itertools
import random
import shlex

import pytest

import seedwise
from seedwise import hardness


def cycle(n):
    return [(i, (i + 1) % n) for i in range(n)]


PETERSEN = [*cycle(5), *((i, i + 5) for i in range(5)), *((5 + i, 5 + (i + 2) % 5) for i in range(5))]
GRAPHS = {
    "triangle": (cycle(3), 2, 2162, 2134),
    "5-cycle": (cycle(5), 3, 3603, 3575),
    "K4": (list(itertools.combinations(range(4), 2)), 3, 4323, 4295),
    "Petersen": (PETERSEN, 6, 10806, 10778),
}


def spread(instance, seeds):
    return seedwise.evaluate(instance.network, seeds, model=instance.model, nodes=instance.nodes).spread


@pytest.mark.parametrize("compact", [[], ["--compact"]])
def test_the_papers_four_observations(cli, compact):
    cli.run("generate", "vertex-cover", cli.write("u v"), "-k", 1, "--weight", 50, *compact, "-o", "gadget.csv")
    problem = ["gadget.csv", "--model", "lt", *(["--nodes", "gadget-nodes.csv"] if compact else [])]

    def per_copy(vertices, sides):
        seeds = [f"v:{vertex}" for vertex in vertices] + [f"e1.{copy}{side}" for copy in "1234" for side in sides]
        return (cli.json("evaluate", *problem, "--seeds", ",".join(seeds))["spread"] - len(vertices)) / 4 / 50

    assert per_copy("", "uv") == pytest.approx(2)
    assert [per_copy("u", "v"), per_copy("v", "u"), per_copy("uv", "u")] == pytest.approx([1.8] * 3)
    assert [per_copy("uv", ""), per_copy("u", ""), per_copy("v", "")] == pytest.approx([1.52, 1.12, 0.4])
    assert [per_copy("", "u"), per_copy("", "v")] == pytest.approx([1.4, 1])


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("short", [0, 1])
def test_the_optimum_decides_vertex_cover_and_all_bounds_contain_it(name, short):
    edges, least, *optima = GRAPHS[name]
    size, optimum = least - short, optima[short]
    instance = hardness.vertex_cover(edges, size, compact=True)
    assert (instance.k, instance.threshold) == (size + 4 * len(edges), size + 720 * len(edges))
    best = instance.solve(method="mip")
    assert (best.status, best.spread, best.upper_bound) == ("optimal", pytest.approx(optimum), pytest.approx(optimum))
    cover = instance.decode(best.seeds)
    assert cover.valid == (not short) and len(cover.items) == least
    assert all(u in cover.items or v in cover.items for u, v in edges)

    full = hardness.vertex_cover(edges, size)
    assert full.network.nodes == instance.network.nodes + 8 * 99 * len(edges)
    assert spread(full, best.seeds) == pytest.approx(optimum)
    for form, method, gap in [(full, "auto", 0), *((instance, m, 0.02) for m in ("auto", "greedy", "sampling"))]:
        found = form.solve(method=method, gap=gap)
        assert found.lower_bound - 1e-6 <= spread(form, found.seeds) <= optimum + 1e-6 <= found.upper_bound + 2e-6
        met = "optimal" if found.gap <= 1e-9 else "within_gap" if found.gap <= gap else "bound_stalled"
        assert found.status == met


def test_exhaustive_search_agrees_on_one_edge():
    for size, optimum in [(1, 721), (0, 2 + 2 * 180 + 2 * 152)]:
        found = hardness.vertex_cover([("u", "v")], size, compact=True).solve(method="exhaustive")
        assert found.spread == pytest.approx(optimum)


def test_a_cover_is_completed_where_seeds_reach_the_threshold_without_one():
    instance = hardness.vertex_cover([("a", "b"), ("c", "d")], 4, compact=True)
    seeds = ["v:a", *(f"e1.{copy}v" for copy in "1234"), *(f"e2.{copy}{side}" for copy in "123" for side in "uv")]
    assert spread(instance, [*seeds, "e2.4u"]) > instance.threshold
    assert instance.decode([*seeds, "e2.4u"])[:2] == (["a", "c"], True)


@pytest.mark.parametrize(
    ("clauses", "satisfiable"),
    [
        ([(1, 2, 3), (-1, -2, 4), (-1, 2, -3)], True),
        ([(1, -1), (2, 3, 4, -5)], True),
        ([(1,), (-1,)], False),
    ],
)
def test_formulas(clauses, satisfiable):
    instance = hardness.three_sat(clauses, compact=True)
    best = instance.solve(method="mip")
    assignment = instance.decode(best.seeds)
    assert all(set(clause) & set(assignment.items) for clause in clauses) == assignment.valid == satisfiable
    assert sorted(map(abs, assignment.items)) == list(range(1, len(assignment.items) + 1))
    assert (
        best.spread == pytest.approx(instance.threshold) if satisfiable else best.upper_bound < instance.threshold - 1
    )


@pytest.mark.parametrize(("name", "clauses"), [("uf20-01.cnf", 91), ("uuf50-01.cnf", 218)])
def test_satlib(cli, real_data, name, clauses):
    made = cli.json("generate", "3sat", real_data / "formats" / name, "--compact", "-o", "sat.csv")
    edges = made["edges"] // 12
    assert (made["nodes"], made["k"]) == (3 * clauses + 8 * edges, 2 * clauses + 4 * edges)


@pytest.mark.parametrize("compact", [False, True])
def test_max_coverage_against_brute_force(compact):
    draw = random.Random(1)
    for _ in range(15):
        sets, k = [set(draw.sample(range(4), draw.randint(0, 3))) for _ in range(4)] + [{0}], draw.randint(1, 3)
        most = max(len(set().union(*chosen)) for chosen in itertools.combinations(sets, k))
        instance = hardness.max_coverage(sets, k, weight=2, compact=compact)
        best = instance.solve(method="exhaustive")
        witness = instance.decode(best.seeds)
        assert best.spread == pytest.approx(k + 2 * most)
        assert len(set().union(*(sets[place] for place in witness.items))) == most
        assert witness.valid == (most == len(set().union(*sets))) == (best.spread > instance.threshold - 0.5)
        found = instance.solve()
        assert found.lower_bound - 1e-9 <= best.spread <= found.upper_bound + 1e-9
        assert not [note for note in found.notes if note.level == "warning"]


def test_subset_sum_against_brute_force():
    draw, answers = random.Random(2), set()
    for _ in range(80):
        numbers, total = [draw.randint(0, 60) for _ in range(7)], draw.randint(1, 150)
        k = draw.choice([None, None, 2, 3])
        counts = range(8) if k is None else [k]
        yes = any(sum(chosen) == total for count in counts for chosen in itertools.combinations(numbers, count))
        instance = hardness.subset_sum(numbers, total, k)
        best = instance.solve(gap=0)
        witness = instance.decode(best.seeds)
        assert best.upper_bound <= instance.threshold + 1e-6
        assert (best.spread > instance.threshold - 1e-9) == witness.valid == (sum(witness.items) == total) == yes
        answers.add(yes)
    assert answers == {True, False}


def test_the_fptas_brackets_a_planted_sum():
    with pytest.warns(seedwise.SeedwiseWarning, match="miss the sum"):
        instance = hardness.random_subset_sum(60, rng=3)
    found = instance.solve(gap=1e-5)
    assert found.spread - 1e-9 <= instance.threshold <= found.upper_bound + 1e-9 <= found.spread * (1 + 1.1e-5)


@pytest.mark.parametrize(
    ("question", "text", "witness"),
    [
        ("vertex-cover in.gz -k 1 --weight 4", "p td 4 2\n1 2\n2 3\n", ["2"]),
        ("3sat in.gz --compact", "c x\r\np cnf 2  2 \r\n -1 -1\r\n-1 0 2 0\r\n%\r\n0\r\n", ["-1", "2"]),
        ("max-coverage in.gz -k 2 --weight 3", '# x\nNew York: a b, "c,d"\nnone:\ne, f\ne', ["New York", "3"]),
        ("subset-sum --numbers 3,5 --numbers 8,14 --sum 17", "", ["3", "14"]),
    ],
)
def test_the_printed_command_leads_to_the_answer(cli, question, text, witness):
    (cli.folder / "in.gz").write_bytes(gzip.compress(text.encode()))
    made = cli.json("generate", *question.split(), "--output", "it's hard.csv")
    solved = cli.json(*shlex.split(made["command"])[1:], "--output", "seeds.csv")
    assert (solved["nodes"], solved["edges"]) == (made["nodes"], made["edges"])
    assert solved["upper_bound"] >= made["threshold"] - 1e-9
    if made["model"] == "lt":
        nodes = cli.folder / "it's hard-nodes.csv" if "--compact" in question else None
        best = seedwise.solve(cli.folder / "it's hard.csv", made["k"], model="lt", nodes=nodes, method="mip")
        (cli.folder / "seeds.csv").write_text("\n".join(best.seeds))
    decoded = cli.json("decode", *question.split(), "--seeds-file", "seeds.csv")
    assert (decoded["items"], decoded["valid"]) == (witness, True)


def test_a_network_on_standard_output_reads_back(cli):
    made = cli.run("generate", "max-coverage", "-", "-k", 1, "--compact", "--nodes", "n.csv", input="a b\nc\n")
    assert "301" in made.stderr and "seedwise solve - --model ic -k 1 --prob 1 --nodes n.csv" in made.stderr
    assert cli.json("evaluate", "-", "--nodes", "n.csv", "--seeds", "set:1", input=made.stdout)["spread"] == 201


ODD = [
    "=1+1",
    "NULL",
    "#c",
    'a,"b"',
    "a\r\nb",
    "\\x0d",
    "\r",
    " x\xa0",
    "",
    "\udcff",
    "é",
    "e1.1u",
    "1.0",
    "x" * 70_000,
]


@pytest.mark.parametrize("linked", [0, 1, len(ODD) - 1])
@pytest.mark.filterwarnings("ignore:Every weight is 1")
def test_any_label_reads_back(tmp_path, linked):
    networkx = pytest.importorskip("networkx")
    graph = networkx.empty_graph(ODD)
    graph.add_edges_from(itertools.pairwise(ODD[: linked + 1]))
    for instance in (
        hardness.vertex_cover(graph, 1, compact=True),
        hardness.max_coverage(dict.fromkeys(ODD, ODD), 1, compact=True),
    ):
        instance.write(tmp_path / "e.csv", tmp_path / "n.csv")
        labels = list(instance.nodes["value"])
        given = {"seeds": labels[::3], "model": instance.model, "activation": True}
        made = seedwise.evaluate(instance.network, nodes=instance.nodes, **given)
        read = seedwise.evaluate(tmp_path / "e.csv", nodes=tmp_path / "n.csv", **given)
        assert (read.activation.keys(), read.edges) == (made.activation.keys(), made.edges)
        assert read.spread == pytest.approx(made.spread)


@pytest.mark.parametrize(
    ("question", "text", "message"),
    [
        ("3sat in", "1 2 0", "in:1: expected a problem line"),
        ("3sat in", "p cnf 2 1; 1 3 0", 'in:2: the literal "3" is beyond'),
        ("3sat in", "p cnf 2 1; 1 x 0", "in:2: expected a literal"),
        ("3sat in", "p cnf 2 2; 1 2 0", "in:1: this line declares 2 clauses"),
        ("3sat in", "p cnf 2 2; 1 2 0; 0", "in:3: this 0 ends an empty clause"),
        ("3sat in", "p cnf 2 1; 1 0; %; 2 0", "in:4: a line"),
        ("3sat in", "p cnf 99999999999 1; 1 0", "in:1: at most"),
        ("3sat in --compact", "p cnf 1 1; 1 0", "--nodes"),
        ("3sat in --json", "p cnf 1 1; 1 0", "--output"),
        ("3sat in --weight 0", "p cnf 1 1; 1 0", "--weight is 0"),
        ("3sat in --weight 1e9", "p cnf 1 1; 1 0", "--compact"),
        ("3sat in --compact -o x --nodes in", "p cnf 1 1; 1 0", "would replace"),
        ("max-coverage in -k 1", "a: 1; a: 2", 'in:2: the set "a" is on line 1'),
        ("max-coverage in -k 1", 'a: "1', "in:1: "),
        ("max-coverage in -k 3", "1; 2", "only 2 sets"),
        ("vertex-cover in -k 3", "a b", "only 2 nodes"),
        ("subset-sum --numbers 1,2", "", "--sum"),
        ("subset-sum --numbers 1, --sum 1", "", "--numbers"),
    ],
)
def test_refusals(cli, question, text, message):
    cli.write(text, "in")
    assert message in cli.error("generate", *question.split())
    assert [path.name for path in cli.folder.iterdir()] == ["in"]
