"""Every kind of graph that the package takes."""

import copy
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from pytest import approx
from scipy import sparse

import seedwise

pytestmark = pytest.mark.filterwarnings("error::seedwise.SeedwiseWarning")

# Node 3 is best with 1 + .5 + .25 + .5 * .8; turned round, node 0 is, with 1 + .8 + .8 * .5.
ROWS = [(3, 1, 0.5), (3, 2, 0.25), (1, 0, 0.8)]
SOURCES, TARGETS, PROBS = map(list, zip(*ROWS, strict=True))
COLUMNS = {"probability": PROBS, "target": TARGETS, "source": SOURCES, "remark": ["x", "y", "z"]}
GRAPHS = {
    "tuples": ROWS,
    "lists": [list(row) for row in ROWS],
    "tuple of tuples": tuple(ROWS),
    "edge view": nx.DiGraph([(u, v, {"p": p}) for u, v, p in ROWS]).edges(data=True),
    "array": np.array(ROWS),
    "arrays": (np.array(SOURCES), np.array(TARGETS, dtype=np.int32), np.array(PROBS)),
    "records": np.array(ROWS, dtype=[("source", "i8"), ("target", "u1"), ("p", "f8")]),
    "pandas": pd.DataFrame(COLUMNS),
    "pandas, nullable": pd.DataFrame(COLUMNS).convert_dtypes(),
    "polars": pl.DataFrame(COLUMNS),
    "csr": sparse.csr_array((PROBS, (SOURCES, TARGETS)), shape=(4, 4)),
    "coo": sparse.coo_matrix((PROBS, (SOURCES, TARGETS)), shape=(4, 4)),
    "dok": sparse.coo_array((PROBS, (SOURCES, TARGETS)), shape=(4, 4)).todok(),
    "networkx": nx.DiGraph([(u, v, {"probability": p}) for u, v, p in ROWS]),
    "view": nx.MultiDiGraph([(v, u, {"p": p, "remark": "x"}) for u, v, p in [*ROWS, (9, 3, 1)]])
    .reverse(copy=False)
    .subgraph(range(4)),
    "multigraph": nx.MultiDiGraph([(u, v, {"probability": p}) for u, v, p in ROWS]),
    "igraph": igraph.Graph([row[:2] for row in ROWS], directed=True, edge_attrs={"probability": PROBS}),
}


@pytest.mark.parametrize("kind", GRAPHS)
@pytest.mark.parametrize(("reverse", "seed", "spread"), [(False, 3, 2.15), (True, 0, 2.2)])
def test_each_kind_gives_the_same_answer(kind, reverse, seed, spread):
    result = seedwise.solve(GRAPHS[kind], k=1, reverse=reverse)
    assert (result.seeds, result.spread, result.nodes, result.edges) == ([seed], approx(spread), 4, 3)
    assert type(result.seeds[0]) is int


def test_seeds_are_the_callers_own_objects_and_the_graph_is_unchanged():
    hub, second, lone = object(), ("x", 1), frozenset()
    graph = nx.DiGraph([(hub, 1), (hub, 2), (second, 3)])
    graph.add_node(lone)
    before = (list(graph.nodes(data=True)), copy.deepcopy([data for *_, data in graph.edges(data=True)]))
    result = seedwise.solve(graph, k=3, prob=1)
    assert all(found is node for found, node in zip(result.seeds, (hub, second, lone), strict=True))
    assert (list(graph.nodes(data=True)), [data for *_, data in graph.edges(data=True)]) == before


def test_a_matrix_is_unchanged_and_its_ones_are_not_probabilities():
    matrix = sparse.csr_array(([1.0, 0.0, 1.0], [2, 1, 2], [0, 2, 3, 3]), shape=(3, 3))
    with pytest.warns(seedwise.SeedwiseWarning, match='prob="wc"'):
        assert seedwise.evaluate(matrix, [0]).spread == 1.5
    assert (matrix.data.tolist(), matrix.indices.tolist()) == ([1, 0, 1], [2, 1, 2])


def test_nodes_that_print_alike_stay_apart():
    with pytest.warns(seedwise.SeedwiseWarning, match="print alike"):
        result = seedwise.solve([(1, "a", 0.5), ("1", "b", 0.9), ("", "\ud800", 0.1)], k=3)
    assert (result.seeds, result.nodes) == (["1", 1, ""], 6)


@pytest.mark.parametrize(
    "graph",
    [nx.MultiGraph([(0, 1), (1, 0)]), igraph.Graph([(0, 1), (1, 0)]), nx.MultiDiGraph([(1, 0), (1, 0), (1, 1)])],
    ids=["networkx", "igraph", "directed"],
)
def test_parallel_edges_are_separate_chances(graph):
    assert seedwise.evaluate(graph, [1], prob=0.5).spread == approx(1.75, rel=0.01)


def test_undirected_works_both_ways_and_doubles_nothing():
    for graph in ([(0, 1)], nx.Graph([(0, 1)])):
        assert seedwise.evaluate(graph, [1], prob=0.5, undirected=True).spread == approx(1.5, rel=0.01)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_networkx_graph_reads_as_its_list_of_edges(kind):
    random = np.random.default_rng(1)
    graph = kind()
    graph.add_nodes_from(range(60))
    for u, v in random.integers(60, size=(300, 2)).tolist():
        others = {"label": "x", "q": 1} if random.random() < 0.5 else {}
        graph.add_edge(u, v, **others, p=[float, np.float32, str][u % 3](random.integers(1, 4) / 16))
    listed = [(node,) for node in graph] + list(graph.to_directed().edges(data="p"))
    first, second = (seedwise.evaluate(each, [0, 1], runs=200, activation=True) for each in (graph, listed))
    assert first.activation == second.activation
    with pytest.raises(seedwise.InputError, match="no finite number for 'q'"):
        seedwise.inspect(graph, prob="q")


def test_igraph_names_are_the_nodes():
    assert seedwise.solve(igraph.Graph.TupleList([("a", "b")], directed=True), k=1, prob=0.5).seeds == ["a"]


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_parent_table_with_a_missing_root(frame):
    table = frame({"id": [10, 11, 12, 13], "parent": [None, 10, 10, 0]})
    result = seedwise.solve(table, k=2, prob=0.5, null=0)
    assert (result.seeds, result.nodes) == ([10, 13], 4)
    with pytest.warns(seedwise.SeedwiseWarning, match="null=0"):
        assert seedwise.inspect(table, source=2, target="id", prob=0.5).nodes == 5


def test_large_integer_ids_are_not_rounded():
    ids = np.array([2**63 + 1, 2**63 + 2], dtype=np.uint64)
    assert seedwise.solve((ids, np.array([1, 2]), [0.1, 0.9]), k=1).seeds == [2**63 + 2]


def test_cynetdiff_attributes_and_named_ones_on_one_network():
    graph = nx.DiGraph([("a", "b", {"activation_prob": 0.5, "influence": 0.25, "trust": 0.1})])
    graph.nodes["b"]["payoff"] = 100
    network = seedwise.Network(graph)
    graph.clear()
    assert seedwise.evaluate(network, ["a"]).spread == 51
    assert seedwise.evaluate(network, ["a"], model="LT").spread == 26
    assert seedwise.evaluate(network, ["a"], prob="trust").spread == 11
    assert seedwise.evaluate(network, ["a"], nodes={"value": {"a": 0}}).spread == 0.5
    assert repr(network) == "<seedwise.Network: 2 nodes, 1 edges>"


@pytest.mark.parametrize(("weights", "guess", "spread"), [((0.1, 0.3), "Guessed", 1.1), ((1, 3), "not used", 1.5)])
def test_a_graphs_weight_is_used_only_with_a_warning(weights, guess, spread):
    graph = nx.DiGraph([(u, "t", {"weight": w}) for u, w in zip("ab", weights, strict=True)])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert seedwise.evaluate(graph, ["a"]).spread == approx(spread)
    assert guess in str(caught[0].message)
    assert caught[0].filename == __file__
    assert seedwise.evaluate(graph, ["a"], prob="normalize").spread == approx(1.25)


def test_a_file_with_a_named_column(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("source,target,p,q\n007,1,0.5,0.9\n")
    result = seedwise.solve(path, k=1, prob="q")
    assert (result.seeds, result.spread) == (["007"], 1.9)
    assert seedwise.evaluate(seedwise.read(path, prob_column=3, reverse=True), [1]).spread == 1.5


@pytest.mark.parametrize("form", ["dict", "columns", "pandas", "polars", "file"])
def test_node_attributes(form, tmp_path):
    columns = {
        "id": [3, 2, 0],
        "value": [None, 5, 10],
        "candidate": [False, None, False],
        "seeded": [False, True, None],
    }
    (tmp_path / "nodes.csv").write_text("id,value,candidate,seeded\n3,1,false,false\n2,5,true,true\n0,10,false,false\n")
    nodes = {
        "dict": {"value": {2: 5, 0: 10}, "candidate": [1], "seeded": {2}},
        "columns": columns,
        "pandas": pd.DataFrame(columns),
        "polars": pl.DataFrame(columns),
        "file": tmp_path / "nodes.csv",
    }[form]
    result = seedwise.solve(ROWS, k=1, nodes=nodes)
    assert (result.seeds, result.gains, result.spread) == ([1], [9], 14)
    assert result.to_pandas()["spread"].tolist() == [14]


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ("absent.txt", {}, "absent.txt"),
        ([], {}, "no nodes"),
        (42, {}, "from a int"),
        ({"a": ["b"]}, {}, "from a dict"),
        (["ab", "bc"], {}, "Edge 0 is 'ab'"),
        ([(1, 2, 0.5), (2, 3)], {}, "2 -> 3 has no finite number"),
        ([(1, 2, "high")], {}, "1 -> 2 has no finite number"),
        ([(1, 2, 1.7)], {}, "1.7"),
        ([(1, 2, -0.1)], {}, "-0.1"),
        ([([1], 2)], {}, "hashable"),
        ([(1, 2), (None, None)], {}, "Row 1"),
        ([(1, 3, 0.7), (2, 3, 0.7)], {"model": "lt"}, 'prob="normalize"'),
        (([1, 2], [3]), {}, "one length"),
        (np.eye(3), {}, "adjacency matrix"),
        (np.zeros((2, 9)), {}, "tuple of arrays"),
        (np.array([[2.0**60, 1]]), {}, "too large"),
        (sparse.csr_array((2, 3)), {}, "square"),
        (pl.DataFrame(COLUMNS).lazy(), {}, "collect"),
        (pd.DataFrame(COLUMNS), {"source": "from"}, "no column"),
        (pd.DataFrame({"a": [1]}), {}, "another of targets"),
        (nx.DiGraph([(1, 2)]), {"source": "a"}, "does not apply"),
        (seedwise.Network(ROWS), {"reverse": True}, "read already"),
        (ROWS, {"prob": "wcc"}, "no numeric attribute 'wcc'"),
        (ROWS, {"prob": 1.5}, "not a probability"),
        (ROWS, {"prob": [0.1, 0.2]}, "prob is a list"),
        (ROWS, {"model": "seir"}, 'model="ic"'),
        (ROWS, {"k": -1}, "k cannot be -1"),
        (ROWS, {"k": 1.5}, "k cannot be 1.5"),
        (ROWS, {"k": None}, "k=10"),
        (ROWS, {"gap": 2}, "gap=0.02"),
        (ROWS, {"gap": "small"}, "gap cannot be 'small'"),
        (ROWS, {"time_limit": -1}, "time_limit is -1"),
        (ROWS, {"memory_limit": "lots"}, "lots"),
        (ROWS, {"nodes": {"seeded": [9]}}, "9 is not a node"),
        (ROWS, {"nodes": {"seeded": {1: "no"}}}, "not a bool"),
        (ROWS, {"nodes": {"worth": {1: 2}}}, "'worth'"),
    ],
)
def test_bad_input_is_a_value_error_in_pythons_terms(graph, options, message):
    with pytest.raises(ValueError, match=message) as caught:
        seedwise.solve(graph, **{"k": 1, **options})
    assert isinstance(caught.value, seedwise.InputError)
    assert "--" not in str(caught.value)


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(TypeError, match="revers"):
        seedwise.solve(seedwise.Network(ROWS), k=1, revers=True)


def test_an_undirected_tree_gets_the_optimum():
    tree = nx.balanced_tree(2, 3)
    result = seedwise.solve(tree, k=2, prob=0.5)
    assert (result.status, result.tree, result.exact) == ("optimal", True, True)
    assert result.spread == approx(seedwise.solve(tree, k=2, prob=0.5, method="exhaustive").spread)
