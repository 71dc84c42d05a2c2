"""The `nodes` option: values, costs, candidates and already-seeded nodes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._messages import InputError, Note, library_notes
from ._sources import Source, locate
from ._tables import column_of, frame_table, is_frame, node_objects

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


def _by_node(source: Source, count: int, name: str, given: Any) -> list[Any]:
    if name not in _DEFAULTS:
        raise InputError(f"nodes has the key {name!r}.\nUse any of {list(_DEFAULTS)}.")
    entries = [_DEFAULTS[name]] * count
    if name not in _NUMBERS and isinstance(given, Iterable) and not isinstance(given, Mapping | str):
        entries, given = [False] * count, dict.fromkeys(given, True)
    if not hasattr(given, "items"):
        also = "" if name in _NUMBERS else ", or a list of nodes"
        raise InputError(f"nodes[{name!r}] is a {type(given).__name__}.\nGive a dict keyed by node{also}.")
    for node, entry in given.items():
        entries[locate(source, node, f"entry of nodes[{name!r}]")] = _checked(name, node, entry)
    return entries


def _from_table(table: Mapping[str, Any], notes: list[Note]) -> dict[str, Any]:
    if "id" not in table:
        raise InputError(f"The nodes table needs a column 'id'; it has {list(table)}.")
    ids = node_objects(column_of(table["id"]))
    if len(set(ids)) < len(ids) or any(len(column) != len(ids) for column in table.values()):
        raise InputError("The nodes table must list each id once, and its columns must be of one length.")
    if unused := [name for name in table if name != "id" and name not in _DEFAULTS]:
        notes.append(Note("warning", f"The nodes table's columns {unused} are not used; {list(_DEFAULTS)} are."))
    return {
        name: {node: entry if entry == entry else None for node, entry in zip(ids, column_of(table[name]), strict=True)}
        for name in _DEFAULTS
        if name in table
    }


def node_attributes(source: Source, network: _core.Network, nodes: Any, notes: list[Note]) -> Attributes:
    """Each attribute that is set, with one entry a node."""
    attributes: Attributes = {}
    if isinstance(nodes, str | os.PathLike):
        attributes, records = _core.read_nodes(nodes, network)
        notes += library_notes(records)
    elif nodes is not None:
        if not (is_frame(nodes) or isinstance(nodes, Mapping)):
            raise InputError(
                f"nodes is a {type(nodes).__name__}.\nGive a path, a table or a dict such as {{'seeded': [1]}}."
            )
        if is_frame(nodes) or "id" in nodes:
            nodes = _from_table(frame_table(nodes) if is_frame(nodes) else nodes, notes)
        attributes = {name: _by_node(source, network.node_count(), name, given) for name, given in nodes.items()}
    if source.payoff is not None and not attributes.get("value"):
        attributes["value"] = [_checked("value", source.node(i), entry) for i, entry in enumerate(source.payoff)]
        notes.append(Note("info", "Node values: the attribute 'payoff'."))
    return attributes
