"""The edges of graph objects and matrices."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from . import _core
from ._edges import USUAL_NAMES, Edges
from ._messages import InputError, Note
from ._tables import library_of


def _plain_attributes(attributes: Iterable[tuple[Any, list[Any]]]) -> dict[str, list[Any]]:
    plain = (int, float, str, np.number, np.bool_, type(None))
    return {
        str(name): each for name, each in attributes if all(issubclass(kind, plain) for kind in set(map(type, each)))
    }


def _networkx_edges(graph: Any) -> Edges:
    """The adjacency of an undirected graph lists each edge both ways."""
    nodes = list(graph)
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    sources, targets, attributes = _core.walk_adjacency(graph.adjacency(), index, graph.is_multigraph())
    edges = Edges(nodes, np.frombuffer(sources, np.uint32), np.frombuffer(targets, np.uint32), from_graph=True)
    for name, numbers in attributes.items():
        if name in USUAL_NAMES or not np.all(np.isnan(np.frombuffer(numbers))):
            edges.attributes[str(name)] = np.frombuffer(numbers)
    records = list(map(itemgetter(1), graph.nodes(data=True)))
    edges.payoff = [record.get("payoff") for record in records] if any(records) else None
    names = dict.fromkeys(chain.from_iterable(records))
    edges.node_attributes = _plain_attributes((name, [record.get(name) for record in records]) for name in names)
    return edges


def _igraph_edges(graph: Any) -> Edges:
    """Nodes are the vertices' names if they have them, else their indices."""
    nodes = graph.vs["name"] if "name" in graph.vs.attributes() else list(range(graph.vcount()))
    notes = []
    if len(set(nodes)) < len(nodes):
        nodes = list(range(graph.vcount()))
        notes.append(Note("warning", "Some vertices share a name, so nodes are given by their indices."))
    pairs = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32).reshape(-1, 2)
    ways = 1 if graph.is_directed() else 2
    pairs = np.concatenate([pairs, pairs[:, ::-1]][:ways])
    edges = Edges(nodes, pairs[:, 0].copy(), pairs[:, 1].copy(), from_graph=True, notes=notes)
    for name in graph.es.attributes():
        edges.add_attribute(name, graph.es[name] * ways)
    edges.payoff = graph.vs["payoff"] if "payoff" in graph.vs.attributes() else None
    edges.node_attributes = _plain_attributes((name, graph.vs[name]) for name in graph.vs.attributes())
    return edges


def _sparse_edges(matrix: Any) -> Edges:
    """Entry (i, j) is the edge from i to j. As in SciPy, entries at the same place add up and a zero is no edge.

    A matrix of ones only says where the edges are.
    """
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind == "c":
        raise InputError(f"An adjacency matrix must be square and real, but this one is {matrix.shape} {matrix.dtype}.")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    entries = rows.tocoo()
    edges = Edges(list(range(matrix.shape[0])), entries.row.astype(np.uint32), entries.col.astype(np.uint32))
    if np.any(entries.data != 1):
        edges.add_attribute("weight", entries.data)
    return edges


def dense_edges(matrix: Any) -> Edges:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix must be square and real, but this one is {matrix.shape} {matrix.dtype}.")
    rows, columns = np.nonzero(matrix)
    edges = Edges(list(range(len(matrix))), rows.astype(np.uint32), columns.astype(np.uint32))
    edges.notes.append(Note("info", "Read an adjacency matrix: influence runs from row to column."))
    if np.any(matrix[rows, columns] != 1):
        edges.add_attribute("weight", matrix[rows, columns])
    return edges


def graph_edges(graph: Any) -> Edges | None:
    """The edges of a NetworkX graph, an igraph graph or a sparse matrix; None for anything else."""
    if isinstance(graph, Edges):
        return graph
    libraries = library_of(graph)
    if "networkx" in libraries and hasattr(graph, "adjacency"):
        return _networkx_edges(graph)
    if "igraph" in libraries and hasattr(graph, "get_edgelist"):
        return _igraph_edges(graph)
    if "scipy" in libraries and hasattr(graph, "tocsr"):
        return _sparse_edges(graph)
    return None
