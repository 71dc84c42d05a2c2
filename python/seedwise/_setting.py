"""From the caller's arguments to the library's Problem."""

from __future__ import annotations

import re
import time
from dataclasses import dataclass
from typing import Any, cast

from . import _core
from ._logs import LogColumns, read_log
from ._messages import InputError, Note, library_notes, raise_warnings, refuse_options
from ._network import Network, check_keywords
from ._nodes import node_attributes
from ._sources import ReadOptions, Source

_SCHEME = re.compile(r"(wc|uniform)(:.*)?|trivalency|normalize|[-+]?[\d.]+(e[-+]?\d+)?", re.IGNORECASE)


class ModelOptions(ReadOptions, total=False):
    """What every function that reads a problem takes, beside `model`, `prob`, `nodes` and `steps`; see `solve`."""

    recovery: float | None
    rate: float | str | None
    attend: float | None
    group: Any
    name: Any
    log: Any
    log_columns: LogColumns


MODEL_OPTIONS = [name for name in ModelOptions.__annotations__ if name not in ReadOptions.__annotations__]


@dataclass
class Setting:
    """All that is needed to make the Problem again, as for a report."""

    source: Source
    column: str | None
    options: dict[str, Any]
    reading: ReadOptions
    learned: bytes | None = None
    """The probabilities that a log gave."""

    def network(self) -> _core.Network:
        network = self.source.network(self.column)
        return network if self.learned is None else _core.with_learned(network, self.learned)

    def problem(self) -> _core.Problem:
        return _core.make_problem(self.network(), self.options)


@dataclass
class Prepared:
    setting: Setting
    problem: _core.Problem
    notes: list[Note]
    seconds: float

    def common_fields(self, record: dict[str, Any], phase: str | None) -> dict[str, Any]:
        """What every result has. Warns of the computation's own notes."""
        network = self.setting.source.network(self.setting.column)
        notes = library_notes(record.get("notes", ()))
        raise_warnings(notes)
        return {
            "model": self.setting.options["model"],
            "nodes": network.node_count(),
            "edges": network.edge_count(),
            "seconds": {"read": self.seconds} | ({phase: record["seconds"]} if phase else {}),
            "notes": self.notes + notes,
            "version": _core.version(),
        }


def scheme_and_column(prob: float | str | None) -> tuple[str, str | None]:
    if isinstance(prob, str):
        return (prob, None) if _SCHEME.fullmatch(prob) else ("", prob)
    try:
        return "" if prob is None else repr(float(prob)), None
    except (TypeError, ValueError):
        raise InputError(f"prob is a {type(prob).__name__}.\nGive a number, a scheme or an attribute's name.") from None


def as_network(graph: Any, column: str | None, threads: int | None, reading: ReadOptions) -> Network:
    check_keywords(reading)
    if isinstance(graph, Network):
        refuse_options(reading, tuple(reading), "a Network, which has been read already")
        return graph
    if column is not None:
        if reading.get("prob_column") not in (None, column):
            raise InputError(f"prob={column!r} and prob_column={reading['prob_column']!r} name different columns.")
        reading = {**reading, "prob_column": column}
    return Network(graph, threads=threads, **reading)


def _rate_and_column(rate: float | str | None) -> tuple[str, str | None]:
    try:
        return "" if rate is None else repr(float(rate)), None
    except (TypeError, ValueError):
        if isinstance(rate, str):
            return "weights", rate
        raise InputError(f"rate is a {type(rate).__name__}.\nGive a number or an attribute's name.") from None


def _learn_first(
    network: _core.Network, log: Any, columns: LogColumns, run: dict[str, Any], notes: list[Note]
) -> bytes:
    """Ctrl-C leaves no answer yet. The time that this takes comes off the limit in `run`."""
    record, _, learned, failure = _core.learn(network, read_log("log", log, columns, network, notes), None, run, None)
    if failure is not None:
        raise failure
    notes += library_notes(record["notes"])
    if run.get("time_limit") is not None:
        run["time_limit"] = max(run["time_limit"] - record["seconds"], 0)
    return learned


def prepare(
    graph: Any, model: str, prob: float | str | None, nodes: Any, run: dict[str, Any], keywords: ModelOptions
) -> Prepared:
    start = time.perf_counter()
    reading = cast(ReadOptions, {name: value for name, value in keywords.items() if name not in MODEL_OPTIONS})
    model, log = str(model).lower(), keywords.get("log")
    scheme, column = scheme_and_column(prob)
    rate, rate_column = _rate_and_column(keywords.get("rate"))
    if rate and prob is not None:
        raise InputError("prob is a chance in each round, and rate is for continuous time.\nGive one of them.")
    if log is not None and (prob is not None or model != "ic"):
        raise InputError("log gives the probabilities, and for the IC model only.\nLeave out prob and model.")
    if log is None and keywords.get("log_columns") is not None:
        raise InputError("log_columns needs a log.\nGive it with log=.")
    column = column or rate_column
    network = as_network(graph, column, run["threads"], reading)
    source = network._source
    notes: list[Note] = []
    given = bool(rate) or log is not None
    if column is None and scheme.lower() in ("", "normalize") and not given:
        column = source.default_column(model, bool(scheme), notes)
    if column is not None:
        notes.append(Note("info", f"Edge weights: {column!r}."))
    core = source.network(column)
    notes += [note for note in library_notes(core.notes()) if note not in source.notes]
    if not scheme and not given and core.edge_count() > 0 and not core.has_weights():
        notes.append(Note("warning", 'No probabilities were given, so prob="wc" (1 / in-degree) is used.'))
    costs_count = run.get("budget") is not None or run.get("reach") is not None
    texts = {role: keywords.get(role) for role in ("group", "name") if keywords.get(role) is not None}
    attributes = node_attributes(source, core, nodes, costs_count, texts, notes)
    options = {"model": model, "prob": scheme, "nodes": attributes, "rng": run["rng"]}
    options |= {"steps": run.get("steps"), "rate": rate}
    options |= {"recovery": keywords.get("recovery"), "attend": keywords.get("attend")}
    setting = Setting(source, column, options, network._options)
    if log is not None:
        setting.learned = _learn_first(core, log, keywords.get("log_columns"), run, notes)
    problem = setting.problem()
    if log is None:
        notes += library_notes(problem.notes())
    raise_warnings(notes)
    return Prepared(setting, problem, source.notes + notes, time.perf_counter() - start)
