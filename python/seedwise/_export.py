"""The LP file."""

from __future__ import annotations

import os
from typing import Any, Unpack

from . import _core
from ._setting import ModelOptions, prepare


def export(
    graph: Any,
    path: str | os.PathLike[str],
    k: int | None = None,
    *,
    budget: float | None = None,
    steps: int | None = None,
    model: str = "ic",
    prob: float | str | None = None,
    nodes: Any = None,
    rng: int | None = None,
    threads: int | None = None,
    **reading: Unpack[ModelOptions],
) -> dict[str, Any]:
    """Writes LT on a DAG as an LP file that HiGHS, CBC or Gurobi reads.

    The arguments are those of `solve`, so say `model="lt"`. IC, cycles and `steps` are refused.

    Returns:
        The caller's nodes, by the name of the 0-1 variable that seeds each. A node that cannot be chosen has no
        variable in the file.
    """
    prepared = prepare(graph, model, prob, nodes, {"rng": rng, "threads": threads, "steps": steps}, reading)
    _core.write_lp(prepared.problem, {"k": k, "budget": budget}, path)
    source = prepared.setting.source
    network = source.network(prepared.setting.column)
    return {_core.lp_variable(network, node): source.node(node) for node in range(network.node_count())}
