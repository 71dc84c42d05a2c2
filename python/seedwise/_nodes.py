"""The `nodes` option: values, costs, candidates and already-seeded nodes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from . import _core
from ._cells import cell, csv_text, is_missing
from ._messages import InputError, Note, library_notes
from ._sources import Source, locate
from ._tables import Table, column_of, frame_table, index_table, is_frame, node_objects

_DEFAULTS = {"value": 1.0, "cost": 1.0, "candidate": True, "seeded": False, "attend": 1.0}
_NUMBERS = ("value", "cost", "attend")

Attributes = dict[str, list[Any]]


def _checked(name: str, node: Any, entry: Any) -> float | bool:
    if entry is None:
        return _DEFAULTS[name]
    try:
        if name in _NUMBERS:
            return float(entry)
        if entry in (True, False):
            return bool(entry)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"The {name} of node {node!r} is {entry!r}, not {'a number' if name in _NUMBERS else 'a bool'}.")


def _is_mask(entries: list[Any]) -> bool:
    return bool(entries) and all(isinstance(entry, bool | np.bool_) for entry in entries)


def _own_attribute(source: Source, name: str, attribute: str) -> dict[Any, Any]:
    own = source.node_attributes()
    if attribute not in own:
        raise InputError(
            f"nodes[{name!r}] names the attribute {attribute!r}, but the graph's nodes have {list(own) or 'none'}.\n"
            "Name one of those, or give a dict keyed by node."
        )
    return {source.node(index): entry for index, entry in enumerate(own[attribute]) if not is_missing(entry)}


def _by_node(source: Source, count: int, name: str, given: Any) -> list[Any]:
    """None where no cost is given."""
    if name not in _DEFAULTS:
        raise InputError(f"nodes has the key {name!r}.\nUse any of {list(_DEFAULTS)}.")
    entries: list[Any] = [None if name == "cost" else _DEFAULTS[name]] * count
    if isinstance(given, str):
        given = _own_attribute(source, name, given)
    if name not in _NUMBERS and isinstance(given, Iterable) and not isinstance(given, Mapping):
        if not _is_mask(listed := list(given)):
            entries, given = [False] * count, dict.fromkeys(listed, True)
        elif not hasattr(given, "items"):
            raise InputError(
                f"nodes[{name!r}] is a mask of bools, which does not say what node each stands for.\n"
                "Give a list of the nodes, or a dict keyed by node."
            )
    if not hasattr(given, "items"):
        also = "" if name in _NUMBERS else ", or a list of nodes"
        raise InputError(f"nodes[{name!r}] is a {type(given).__name__}.\nGive a dict keyed by node{also}.")
    for node, entry in given.items():
        index = locate(source, node, f"entry of nodes[{name!r}]")
        if entry is not None:
            entries[index] = _checked(name, node, entry)
    return entries


def _from_dicts(
    source: Source, count: int, nodes: Mapping[str, Any], costs_count: bool, notes: list[Note]
) -> Attributes:
    attributes = {name: _by_node(source, count, name, given) for name, given in nodes.items()}
    costs = attributes.get("cost", [])
    allowed, seeded = attributes.get("candidate"), attributes.get("seeded")
    unpriced = [
        index
        for index, cost in enumerate(costs)
        if cost is None and (allowed is None or allowed[index]) and (seeded is None or not seeded[index])
    ]
    if costs_count and unpriced and any(cost is not None for cost in costs):
        text = f"There is no cost for {len(unpriced):,} of the candidates, such as {source.node(unpriced[0])!r}"
        notes.append(Note("warning", f"{text}, so each costs 1. Give each a cost, or leave it out of 'candidate'."))
    if costs:
        attributes["cost"] = [_DEFAULTS["cost"] if cost is None else cost for cost in costs]
    return attributes


def _node_table(nodes: Any) -> Table:
    if is_frame(nodes):
        return index_table(nodes) | frame_table(nodes)
    if isinstance(rows := nodes["id"], Mapping):  # From DataFrame.to_dict(), keyed by row.
        return {str(name): [column.get(row) for row in rows] for name, column in nodes.items()}
    table = {str(name): column_of(column) for name, column in nodes.items()}
    if len(set(map(len, table.values()))) > 1:
        raise InputError("The columns of the nodes table must be of one length.")
    return table


def _table_text(source: Source, network: _core.Network, table: Table) -> str:
    """For the reader of files. Objects that print alike have labels of their own."""
    if "id" in table:
        ids = node_objects(table["id"])
        found = zip(ids, map(source.index, ids), strict=True)
        table["id"] = [node if index is None else network.label(index) for node, index in found]
    for name in table.keys() & _NUMBERS:
        table[name] = [int(entry) if isinstance(entry, bool | np.bool_) else entry for entry in table[name]]
    return csv_text(table, zip(*table.values(), strict=True))


def _name_unused(source: Source, attributes: Attributes, costs_count: bool, notes: list[Note]) -> None:
    for name, entries in source.node_attributes().items():
        word = name.lower()
        if word in ("cost", "value") and not attributes.get(word) and any(isinstance(x, Real) for x in entries):
            text = f"The nodes' attribute {name!r} is not used. To use it, say nodes={{{word!r}: {name!r}}}."
            notes.append(Note("warning" if word == "value" or costs_count else "info", text))


def _texts(source: Source, count: int, role: str, given: Any) -> list[str]:
    """From a dict keyed by node, or from the graph's own attribute of this name."""
    if isinstance(given, str) and given in source.node_attributes():
        return list(map(cell, source.node_attributes()[given]))
    if not hasattr(given, "items"):
        raise InputError(
            f"{role}={given!r} is no column of `nodes` and no attribute of the graph's nodes.\n"
            "Name one, or give a dict keyed by node."
        )
    texts = [""] * count
    for node, text in given.items():
        texts[locate(source, node, f"entry of {role}")] = cell(text)
    return texts


def node_attributes(
    source: Source, network: _core.Network, nodes: Any, costs_count: bool, texts: dict[str, Any], notes: list[Note]
) -> Attributes:
    """Each attribute that is set, with one entry a node.

    `costs_count` says whether the question depends on costs. `texts` has the options `group` and `name`, if given.
    """
    columns = {
        role: str(given)
        for role, given in texts.items()
        if isinstance(given, str | int) and given not in source.node_attributes()
    }
    attributes: Attributes = {}
    records: list[dict[str, Any]] = []
    if isinstance(nodes, str | os.PathLike):
        attributes, records = _core.read_nodes(nodes, network, costs_count, columns)
    elif is_frame(nodes) or (isinstance(nodes, Mapping) and "id" in nodes):
        attributes, records = _core.parse_nodes(
            _table_text(source, network, _node_table(nodes)), network, costs_count, columns
        )
    elif isinstance(nodes, Mapping):
        attributes = _from_dicts(source, network.node_count(), nodes, costs_count, notes)
    elif nodes is not None:
        raise InputError(
            f"nodes is a {type(nodes).__name__}.\nGive a path, a table or a dict such as {{'seeded': [1]}}."
        )
    for role, given in texts.items():
        attributes[role] = attributes.get(role) or _texts(source, network.node_count(), role, given)
    notes += library_notes(records)
    if source.payoff is not None and not attributes.get("value"):
        attributes["value"] = [_checked("value", source.node(i), entry) for i, entry in enumerate(source.payoff)]
        notes.append(Note("info", "Node values: the attribute 'payoff'."))
    _name_unused(source, attributes, costs_count, notes)
    return attributes
