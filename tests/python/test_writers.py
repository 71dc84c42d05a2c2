"""Random networks as NetworkX, pandas and openpyxl write them. Each node's chance must be that of the graph itself."""

import json
import random
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import seedwise


def random_tree(seed):
    draw = random.Random(seed)
    names = draw.sample(
        [f"{first} {last}" for first in ("Zoë", "Al", "O'Neil") for last in "ABCDEFGH"], draw.randint(6, 20)
    )
    tree = nx.DiGraph()
    for place in range(1, len(names)):
        ends = [names[draw.randrange(place)], names[place]]
        tree.add_edge(*ends[:: draw.choice([1, -1])], p=draw.randint(1, 99) / 100)
    return tree


def edge_frame(tree):
    return nx.to_pandas_edgelist(tree)


def as_dot(tree):
    return "digraph {\n" + "".join(f'"{u}" -> "{v}" [p={p}];\n' for u, v, p in tree.edges(data="p")) + "}\n"


def as_dl(tree):
    rows = "\n".join(" ".join(map(str, row)) for row in nx.to_numpy_array(tree, weight="p"))
    labels = ",".join(f'"{node}"' for node in tree)
    return f"dl n={len(tree)}\nlabels:\n{labels}\ndata:\n{rows}\n"


FILES = {
    "gexf": nx.write_gexf,
    "json": lambda tree, path: path.write_text(json.dumps(nx.node_link_data(tree, edges="links"))),
    "cyjs": lambda tree, path: path.write_text(json.dumps(nx.cytoscape_data(tree))),
    "gv": lambda tree, path: path.write_text(as_dot(tree), encoding="utf-8"),
    "dl": lambda tree, path: path.write_text(as_dl(tree), encoding="utf-8"),
    "edges.csv": lambda tree, path: edge_frame(tree).to_csv(path),
    "edges.xlsx": lambda tree, path: edge_frame(tree).to_excel(path),
    "matrix.csv": lambda tree, path: nx.to_pandas_adjacency(tree, weight="p").to_csv(path),
    "matrix.xlsx": lambda tree, path: nx.to_pandas_adjacency(tree, weight="p").to_excel(path),
}
FRAMES = {
    "pandas": edge_frame,
    "row numbers": lambda tree: edge_frame(tree).reset_index(),
    "ends in the index": lambda tree: edge_frame(tree).set_index(["source", "target"]),
    "adjacency": lambda tree: nx.to_pandas_adjacency(tree, weight="p"),
    "polars": lambda tree: pl.from_pandas(edge_frame(tree)),
    "arrow": lambda tree: pa.Table.from_pandas(edge_frame(tree)),
}


def assert_same(tree, given):
    expected = {}
    for node in nx.topological_sort(tree):
        missed = np.prod([1 - expected[source] * p for source, _, p in tree.in_edges(node, data="p")])
        expected[node] = 1 - missed if tree.in_degree(node) else 1
    roots = [node for node in tree if not tree.in_degree(node)]
    assert seedwise.evaluate(given, roots, activation=True).activation == pytest.approx(expected)


@pytest.mark.parametrize("kind", FILES)
def test_files(tmp_path, kind):
    for tree in map(random_tree, range(15)):
        FILES[kind](tree, path := tmp_path / f"tree.{kind}")
        assert_same(tree, path)


@pytest.mark.parametrize("kind", FRAMES)
def test_frames(kind):
    for tree in map(random_tree, range(15)):
        assert_same(tree, FRAMES[kind](tree))


@pytest.mark.parametrize(
    "columns",
    [
        {"a": [0, 1, 2], "b": [1, 2, 3], "p": [0.5, 0.25, 1]},
        {"t": [20, 40, 40, 60], "i": [1, 2, 1, 3], "j": [2, 3, 3, 4]},
        {"follower": ["a", "b", "c"], "followed": ["z", "z", "a"]},
        {"id": [1, 2, 3, 4], "parent": [None, 1, 1, 2]},
        {"user": ["a", "b"], "friends": [["b", "c"], ["d"]]},
        {"parent": [None, 0, 0, 1]},
        {"dst_ip": ["a", "b", "c"], "src_ip": ["z", "z", "a"]},
        {"source": ["1.9", "1.10", "1.1"], "target": ["1.10", "1.1", "2.0.1"]},
    ],
)
def test_a_frame_and_its_csv_agree(tmp_path, columns):
    frame = pd.DataFrame(columns)
    frame.to_csv(tmp_path / "frame.csv")
    with warnings.catch_warnings(action="ignore"):
        first, second = (seedwise.solve(each, k=1, prob=0.5, gap=0) for each in (frame, tmp_path / "frame.csv"))
    assert (first.nodes, first.edges, first.spread) == (second.nodes, second.edges, pytest.approx(second.spread))


@pytest.mark.parametrize("written", [["50%", "25%"], ["0,5", "0,25"]])
def test_a_frame_may_hold_probabilities_as_a_file_writes_them(written):
    result = seedwise.solve(pd.DataFrame({"source": [1, 2], "target": [2, 3], "p": written}), k=1)
    assert (result.seeds, result.spread) == ([1], 1.625)


def test_a_dense_matrix():
    matrix = np.diag([0.5, 0.5, 0.5, 0.5], 1)
    result = seedwise.solve(matrix, k=1)
    assert (result.seeds, result.nodes, result.spread) == ([0], 5, 1.9375)
