"""The public functions."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from . import _core
from ._abridged import Abridged
from ._interrupted import unless_failed
from ._messages import WORDING, InputError, Note, raise_warnings, refuse_options
from ._network import Network
from ._progress import Progress, progress_bar
from ._question import Question, with_memory_in_bytes
from ._results import Evaluation, Inspection, SeedWorth, Solution, groups_of
from ._series import Comparison, Contender, Curve, CurvePoint
from ._setting import ModelOptions, prepare
from ._sources import ReadOptions, Source, locate


class QuestionOptions(ModelOptions, total=False):
    """The keywords of `solve`, but for `reach`."""

    budget: float | None
    steps: int | None
    model: str
    prob: float | str | None
    nodes: Any
    gap: float | None
    fair: bool | None
    method: str
    delta: float | None
    rng: int | None
    threads: int | None
    time_limit: float | None
    memory_limit: int | str | None
    progress: Progress


_MORE = "More     .explain(): audiences, substitutes and the range of outcomes"
OWN_OPTIONS = [name for name in QuestionOptions.__annotations__ if name not in ModelOptions.__annotations__]


def node_indices(source: Source, seeds: Iterable[Any], option: str = "seeds", role: str = "seed") -> list[int]:
    """Of the nodes that the caller has listed."""
    if isinstance(seeds, str | bytes) or not isinstance(seeds, Iterable):
        raise InputError(f"{option} is a {type(seeds).__name__}.\nGive a list of nodes, such as ['a'] or result.seeds.")
    return [locate(source, seed, role) for seed in seeds]


def _rival_indices(question: Question, name: Any, seeds: Iterable[Any]) -> list[int]:
    """A node that is not in the network does not end a comparison."""
    if isinstance(seeds, str | bytes) or not isinstance(seeds, Iterable):
        return node_indices(question.source, seeds)
    found = [(seed, question.source.index(seed)) for seed in seeds]
    if strangers := [seed for seed, index in found if index is None]:
        text = f"The network has no node {', '.join(map(repr, strangers[:5]))}, so {name!r} is scored with the others."
        question.notes.append(Note("warning", text))
        raise_warnings(question.notes[-1:])
    return [index for _, index in found if index is not None]


def _contender(question: Question, row: dict[str, Any]) -> Contender:
    row = row | {"seeds": question.nodes(row["seeds"])}
    contender = Contender._make(row[name] for name in Contender._fields)
    contender.groups, contender.overlap, contender.breaks = groups_of(row), row["overlap"], row["breaks"]
    return contender


def read(path: str | os.PathLike[str], *, threads: int | None = None, **options: Unpack[ReadOptions]) -> Network:
    """Reads a file once, for many calls. The options are those of `Network`."""
    return Network(path, threads=threads, **options)


def solve(
    graph: Any,
    k: int | None = None,
    *,
    budget: float | None = None,
    reach: float | str | None = None,
    steps: int | None = None,
    model: str = "ic",
    prob: float | str | None = None,
    nodes: Any = None,
    gap: float | None = None,
    method: str = "auto",
    delta: float | None = None,
    rng: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Progress = None,
    fair: bool | None = None,
    **reading: Unpack[ModelOptions],
) -> Solution:
    """Chooses the seeds that spread furthest, and proves how good they are.

    Args:
        graph: A `Network`, or anything that one can be made of. It is never changed.
        k: The number of seeds; with `budget` or `reach`, the most. Give at least one of the three.
        budget: The most that the seeds may cost together. Costs come from `nodes`.
        reach: Asks for the fewest, or with costs the cheapest, seeds that spread this far: a number, or "30%".
        steps: Count only what is reached within this many rounds.
        model: "ic" (Independent Cascade), "lt" (Linear Threshold) or "sir", which needs `recovery`.
        prob: A number; "wc" (1 / in-degree), "wc:S", "trivalency", "uniform:LO:HI" or "normalize"; or the name of an
            edge attribute or column. Default: the graph's own probabilities, or else "wc".
        nodes: Node values, costs, candidates and already-seeded nodes: a path or table with `id` and any of `value`,
            `cost`, `candidate`, `seeded` and `attend`, or a dict such as `{"value": {"a": 10}, "seeded": ["b"]}`.
        gap: Stop once 1 - lower_bound / upper_bound is at most this. Default: 0 on trees, else 0.05.
        method: "auto", "forest", "dag", "sampling", "greedy", "exhaustive", "paper", or "mip": the optimum under LT
            on a DAG, by HiGHS, which needs the extra `seedwise[mip]`.
        delta: The chance that a sampled bound is wrong. Default 0.001.
        rng: Starts the random numbers; the same value gives the same answer on any number of threads. Default 1.
        threads: Default: every core.
        time_limit: Seconds of solving after which the best answer so far is returned.
        memory_limit: Likewise for the memory of the whole process, in bytes or as "2G". Default: 80% of all.
        progress: Whether to show a bar. Default: on a terminal or in Jupyter, once the run has taken a moment.
            Or a function, which gets (seconds, lower_bound, upper_bound) twenty times a second, and may raise
            KeyboardInterrupt to end the run.
        fair: Make the least share that is reached of any group as large as possible.
        reading: The options of `Network`, and the following.
        recovery: For SIR: the chance to recover after each round of trying neighbours with `prob`; with `rate`, a rate.
        rate: For SIR in continuous time, in place of `prob`: the rate of infection, or its edge attribute or column.
        attend: The chance that a chosen seed takes part. Default 1.
        group: Also give the reach of each group: a column of `nodes`, a node attribute, or a dict keyed by node.
        name: Likewise, what to call the nodes in summaries and reports.
        log, log_columns: Learn the probabilities first, as `learn` does.

    Raises:
        InputError: Bad input; a ValueError.
        Interrupted: Ctrl-C; a KeyboardInterrupt that holds the best answer so far.
    """
    keywords = {name: value for name, value in locals().items() if name in OWN_OPTIONS}
    question = Question(graph, k, reach, keywords | dict(reading), OWN_OPTIONS)
    with progress_bar(question.progress) as show:
        record, (opening, table, conclusion), failure = _core.solve(question.problem, question.options, show)
    fields = question.fields("solve", record, "")
    fields["_abridged"] = Abridged.of(opening, table, conclusion + (_MORE if table else ""))
    fields["seeds"] = question.nodes(record["seeds"])
    fields["groups"] = groups_of(record)
    return unless_failed(Solution(**fields), failure)


def curve(graph: Any, k: int, **options: Unpack[QuestionOptions]) -> Curve:
    """Finds the best spread, and a bound on it, for every number of seeds from 1 to `k`.

    The options and exceptions are those of `solve`, without `reach`.
    """
    refuse_options(options, ("group",), "a curve")
    question = Question(graph, k, None, options, OWN_OPTIONS)
    with progress_bar(question.progress) as show:
        record, summary, failure = _core.curve(question.problem, question.options, show)
    fields = question.fields("curve", record, summary)
    fields["points"] = [
        CurvePoint(**point | {change: question.nodes(point[change]) for change in ("added", "removed")})
        for point in record["points"]
    ]
    return unless_failed(Curve(**fields), failure)


def compare(
    graph: Any,
    k: int | None = None,
    *,
    seeds: Mapping[str, Iterable[Any]] | Iterable[Any] | None = None,
    reach: float | str | None = None,
    **options: Unpack[QuestionOptions],
) -> Comparison:
    """Scores the seeds of `solve` beside those of top degree, PageRank and chance, under the same limits.

    Args:
        seeds: Your own, to be scored too: a list of nodes, or a dict of such lists by name.

    The other arguments, and the exceptions, are those of `solve`.
    """
    question = Question(graph, k, reach, options, OWN_OPTIONS)
    named = {} if seeds is None else seeds if isinstance(seeds, Mapping) else {"yours": seeds}
    others = [{"name": str(name), "seeds": _rival_indices(question, name, each)} for name, each in named.items()]
    with progress_bar(question.progress) as show:
        record, summary, failure = _core.compare(question.problem, others, question.options, show)
    fields = question.fields("compare", record, summary, seeds=seeds)
    ours = fields.pop("solution")
    fields |= {
        name: ours[name]
        for name in ("upper_bound", "least_cost", "least_share", "least_share_bound", "method", "structure", "tree")
    }
    fields["contenders"] = [_contender(question, row) for row in record["contenders"]]
    return unless_failed(Comparison(**fields), failure)


def evaluate(
    graph: Any,
    seeds: Iterable[Any],
    *,
    blocked: Iterable[Any] | None = None,
    model: str = "ic",
    prob: float | str | None = None,
    nodes: Any = None,
    steps: int | None = None,
    worth: bool = False,
    precision: float | None = None,
    runs: int | None = None,
    simulate: bool = False,
    activation: bool = False,
    delta: float | None = None,
    rng: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Progress = None,
    **reading: Unpack[ModelOptions],
) -> Evaluation:
    """Computes how far `seeds` spread: exactly where the shape allows, else by simulation with an interval.

    Args:
        seeds: Nodes of the graph.
        blocked: Nodes to remove first. With these and no seeds, the spread starts at a random node.
        worth: Also give the spread that would be lost without each seed.
        precision: Simulate until the interval is within this share of the estimate. Default 0.01.
        runs: Simulate this many runs instead.
        simulate: Simulate even where the spread can be computed exactly.
        activation: Also give each node's chance of being reached.

    The other arguments, and the exceptions, are those of `solve`.
    """
    options = {name: value for name, value in locals().items() if name not in ("graph", "seeds", "nodes", "reading")}
    options = with_memory_in_bytes(options) | {
        name: bool(options[name]) for name in ("simulate", "activation", "worth")
    }
    prepared = prepare(graph, model, prob, nodes, options, reading)
    source = prepared.setting.source
    indices = node_indices(source, seeds)
    options["blocked"] = None if blocked is None else node_indices(source, blocked, "blocked", "blocked node")
    with progress_bar(progress) as show:
        record, summary, failure = _core.evaluate(prepared.problem, indices, options, show)
    fields = record | prepared.common_fields(record, "evaluate")
    fields["activation"] = {source.node(i): p for i, p in enumerate(record["activation"])} if activation else None
    fields["groups"] = groups_of(record)
    fields["worth"] = [SeedWorth(**row | {"seed": source.node(row["seed"])}) for row in record["worth"]]
    return unless_failed(Evaluation(**fields, seeds=list(map(source.node, indices)), _summary=summary), failure)


def inspect(
    graph: Any,
    *,
    model: str = "ic",
    prob: float | str | None = None,
    nodes: Any = None,
    steps: int | None = None,
    rng: int | None = None,
    threads: int | None = None,
    **reading: Unpack[ModelOptions],
) -> Inspection:
    """Tells how the graph was read, its shape, and the method that `solve` would run. Arguments as for `solve`."""
    prepared = prepare(graph, model, prob, nodes, {"rng": rng, "threads": threads, "steps": steps}, reading)
    record, summary = _core.inspect(prepared.problem)
    record["obstacles"] = list(map(WORDING.get(), record["obstacles"]))
    return Inspection(**record, **prepared.common_fields(record, None), _summary=summary)
