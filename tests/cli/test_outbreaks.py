"""`block`, `detect` and groups, through the command line and Python."""

import html
import pickle

import networkx as nx
import pytest

import seedwise

CHAIN = "s a 0.5; a b 0.5; a c 0.5; s d 0.5"


def test_blocking_and_scoring_any_list(cli):
    file = cli.write(CHAIN)
    found = cli.json("block", file, "-k", 1, "--sources", "s", "--output", "blocked.csv", "--report", "page.html")
    assert (found["blocked"], found["status"]) == (["a"], "within_gap")
    assert found["least_spread"] <= 1.5 <= found["upper_bound"]
    assert "Before and after" in (cli.folder / "page.html").read_text(encoding="utf-8")
    assert cli.json("evaluate", file, "--seeds", "s", "--blocked-file", "blocked.csv")["spread"] == 1.5
    assert cli.json("evaluate", file, "--blocked", "a")["spread"] == pytest.approx(4.5 / 5, rel=0.02)
    assert "--sources" in cli.error("block", file, "-k", 1, "--sources", "nobody")
    assert "empty" in cli.error("block", file, "-k", 1, "--sources-file", cli.write("", "none.txt"))


def test_sensors_keep_the_probabilities_of_the_edges_as_given(cli):
    found = cli.json("detect", cli.write("a z; b z; c z; c y"), "-k", 1, "--prob", "wc", "--report", "page.html")
    assert (found["chance"], found["status"]) == (pytest.approx(2 / 5), "optimal")
    assert "Where the sensors are" in (cli.folder / "page.html").read_text(encoding="utf-8")


def test_groups_from_a_table_with_no_header(cli, real_data):
    problem = [real_data / "outbreaks/workplace-contacts.dat", "--prob", 0.001]
    found = cli.json(
        "compare", *problem, "-k", 3, "--nodes", real_data / "groups/workplace-departments.txt", "--group", 2
    )
    for rival in found["contenders"]:
        assert {row["name"]: row["size"] for row in rival["groups"]} == {
            "DSE": 34,
            "DMCT": 26,
            "DISQ": 15,
            "SRH": 13,
            "SFLE": 4,
        }
        assert sum(row["spread"] for row in rival["groups"]) == pytest.approx(rival["spread"], rel=0.03)
    departments = ["--nodes", real_data / "groups/email-Eu-core-department-labels.txt", "--group", 2]
    assert (
        len(
            cli.json("evaluate", real_data / "outbreaks/email-Eu-core.txt", "--seeds", 1, "--runs", 100, *departments)[
                "groups"
            ]
        )
        == 42
    )


def test_fair_seeds_reach_the_group_that_plain_ones_miss(cli):
    file = cli.write("a a1 1; a a2 1; b b1 1; b b2 1; x x1 1")
    nodes = cli.write("id,side; a,<L>; a1,<L>; a2,<L>; b,<L>; b1,<L>; b2,<L>; x,R; x1,R", "nodes.csv")
    plain = cli.json("solve", file, "-k", 2, "--nodes", nodes, "--group", "side")
    assert [row["share"] for row in plain["groups"]] == [1, 0]
    fair = cli.json("solve", file, "-k", 2, "--nodes", nodes, "--group", "side", "--fair", "--report", "page.html")
    assert (fair["least_share"], fair["spread"], fair["plain_spread"]) == (0.5, 5, 6)
    page = (cli.folder / "page.html").read_text(encoding="utf-8")
    assert "<L>" not in page
    assert "<L>: 50%" in html.unescape(page)
    assert '"side"' in cli.error("solve", file, "-k", 2, "--nodes", nodes, "--group", "team")
    assert "--nodes" in cli.error("solve", file, "-k", 2, "--group", "side")


def test_python_keeps_the_callers_nodes_and_pickles():
    graph = nx.karate_club_graph()
    blocking = pickle.loads(pickle.dumps(seedwise.block(graph, 2, sources=[16], prob=0.3)))
    assert (sorted(blocking.blocked), blocking.spread, blocking.gap) == ([5, 6], 1, 0)
    assert seedwise.evaluate(graph, [16], blocked=[5, 6], prob=0.3).spread == 1
    detection = seedwise.detect(graph, 2, prob=0.1)
    assert sorted(detection.sensors) == [0, 33]
    for result in (blocking, detection):
        assert "<svg" in result.to_html()
        assert len(result.to_pandas()) == 2
        assert result.plot().get_xlabel()


def test_python_groups_from_a_node_attribute():
    graph = nx.karate_club_graph()
    fair = seedwise.solve(graph, 2, prob=0.1, group="club", fair=True)
    assert [(group.name, group.size) for group in fair.groups] == [("Mr. Hi", 17), ("Officer", 17)]
    assert 0.9 * fair.least_share_bound < fair.least_share < min(group.upper_bound / 17 for group in fair.groups)
    comparison = pickle.loads(pickle.dumps(seedwise.compare(graph, 2, prob=0.1, group=dict(graph.nodes(data="club")))))
    assert comparison.contenders[1].groups[1].name == comparison.to_dict()["contenders"][1]["groups"][1]["name"]
    for refused in ({"group": "club"}, {"fair": True}):
        with pytest.raises(seedwise.InputError, match=next(iter(refused))):
            seedwise.curve(graph, 2, prob=0.1, **refused)
