"""What makes an answer one to act on: names, audiences, substitutes, and how results show."""

import html
import pickle
import re

import networkx as nx
import numpy as np
import pytest

import seedwise
from seedwise import _core

pytestmark = pytest.mark.filterwarnings("ignore::seedwise.SeedwiseWarning")

EDGES = [("hub", "a", 0.5), ("hub", "b", 0.5), ("a", "c", 0.5), ("x", "y", 0.5)]
HOSTILE = "<img src=x>   $1$"
KARATE = nx.karate_club_graph()


def cells(result):
    rows = re.findall(r"<tr.*?</tr>", result._repr_html_(), re.DOTALL)
    return [[html.unescape(cell) for cell in re.findall(r"<t[hd][^>]*>([^<]*)</t[hd]>", row)] for row in rows]


def test_the_explanation_is_that_of_the_command_line_and_pickles(cli, root):
    file = root / "examples/friends.csv"
    expected = cli.json("solve", file, "--undirected", "--prob", 0.1, "-k", 3, "--explain")["explanation"]
    plan = pickle.loads(pickle.dumps(seedwise.solve(file, 3, undirected=True, prob=0.1).explain()))
    assert {name: plan.to_dict()[name] for name in expected} == expected
    assert not plan.exact_losses
    first = plan.roles[0]
    assert sum(plan.audience(first.seed).values()) == pytest.approx(first.audience)
    with pytest.raises(seedwise.InputError, match="not one of the seeds"):
        plan.audience(first.substitute)


@pytest.mark.parametrize(
    ("limits", "substitute"),
    [({"k": 1}, "a"), ({"k": 1, "budget": 2}, "x"), ({"reach": 2.2}, "x"), ({"k": 1, "budget": 1}, None)],
)
def test_a_substitute_keeps_to_the_limits(limits, substitute):
    cost = {"hub": 1 if substitute is None else 2, "a": 5, "x": 2}
    result = seedwise.solve(EDGES, nodes={"cost": cost, "candidate": list(cost), "value": {"c": 2}}, **limits)
    (role,) = result.explain().roles
    assert (role.seed, role.substitute) == ("hub", substitute)
    assert result.explain().cost_per_node == pytest.approx(cost["hub"] / 2.5)


def test_a_limit_or_ctrl_c_ends_the_explaining():
    result = seedwise.solve(KARATE, 2, prob=0.1)
    with pytest.warns(seedwise.SeedwiseWarning, match="time limit"):
        assert result.explain(time_limit=0).roles[0].loss is None

    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(seedwise.Interrupted) as caught:
        result.explain(progress=interrupt)
    assert caught.value.result.status == "interrupted"


def test_names_show_wherever_a_node_does_and_stay_text():
    named = {"name": {"hub": HOSTILE, "a": "Ann", "x": "Xu"}}
    solution = seedwise.solve(EDGES, 1, **named)
    results = [
        solution,
        solution.explain(),
        seedwise.evaluate(EDGES, ["hub"], worth=True, **named),
        seedwise.curve(EDGES, 1, **named),
        seedwise.compare(EDGES, 1, **named),
        seedwise.robust(EDGES, 1, prob=[0.5, 0.6], **named),
        seedwise.block(EDGES, 1, nodes={"candidate": ["hub"]}, gap=0.5, **named),
        seedwise.detect(EDGES, 1, nodes={"candidate": ["hub"]}, **named),
    ]
    for result in results:
        assert f"{HOSTILE} (hub)" in repr(result)
        assert any(f"{HOSTILE} (hub)" in cell for row in cells(result) for cell in row), type(result)
        page = result.to_html(title=HOSTILE) if hasattr(result, "to_html") else None
        assert "<img" not in result._repr_html_() + (page or "")
        assert page is None or f"<h1>{HOSTILE}</h1>" in html.unescape(page)
        assert page is None or f"{HOSTILE} (hub)" in html.unescape(page)
    assert ["1", "0.75", "2.25", f"{HOSTILE} (hub)", "Ann (a)"] in cells(solution.explain())
    assert solution.explain().to_pandas().loc[0, ["name", "substitute_name"]].tolist() == [HOSTILE, "Ann"]


def test_the_other_results_show_as_tables_and_long_ones_are_cut(root):
    network = seedwise.read(root / "examples/friends.csv", undirected=True)
    for result in (network, seedwise.inspect(network), seedwise.learn(network, root / "examples/signups-2023.csv")):
        assert cells(result)[0] == ["Network", "160 nodes, 562 edges"]
    rows = cells(seedwise.curve([(node, node + 1, 0.5) for node in range(60)], 50))
    assert ["k", "Spread", "Gain", "Change of seeds"] in rows
    assert ["... and 30 more"] in rows


def test_a_page_is_a_string_that_does_not_flood_the_cell(tmp_path):
    result = seedwise.solve(EDGES, 1)
    page = result.to_html(tmp_path / "page.html")
    assert isinstance(page, str)
    assert page.startswith("<!DOCTYPE html>")
    assert re.fullmatch(r"<report of [\d,]+ characters, written to '.*page.html'>", repr(page))
    assert page._repr_html_() is None
    assert result.to_html()._repr_html_().startswith("<iframe sandbox ")
    assert type(pickle.loads(pickle.dumps(page))) is str


def test_a_comparison_names_overlaps_and_broken_limits():
    nodes = {"cost": {"a": 3}, "candidate": ["hub", "a", "x"]}
    found = seedwise.compare(EDGES, 2, budget=3, nodes=nodes, seeds={"dear": ["hub", "a"], "wild": ["hub", "x", "c"]})
    assert [(one.overlap, one.breaks) for one in found.contenders[-2:]] == [(1, ["budget"]), (2, ["k", "candidates"])]
    for text in (repr(found), found.to_html()):
        assert "costs 4 where the budget is 3" in text
        assert "has 3 seeds where the limit is 2, and has c, which may not be chosen" in text


def test_the_whole_sketch_does_not_depend_on_the_seeds_and_a_part_holds_them():
    problem = seedwise.solve(KARATE, 1, prob=0.2)._recipe.setting.problem()
    found, _ = _core.audiences(problem, [5, 33], {}, None)
    assert found["owner"][[5, 16, 33, 14]].tolist() == [0, 0, 1, 1]
    plain, seeded = _core.sketch(problem, [], None, 34), _core.sketch(problem, [5, 33], found["chance"], 34)
    assert np.array_equal(plain["x"], seeded["x"])
    assert len(plain["sources"]) == KARATE.number_of_edges()
    part = _core.sketch(problem, [5, 33], found["chance"], 16)
    assert len(part["nodes"]) == 16
    assert {5, 33} <= set(part["nodes"])
