"""`learn` and `robust`."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable
from typing import Any, Unpack

from . import _core
from ._api import OWN_OPTIONS
from ._guesses import Holdout, Learned, RobustSolution, Scenario
from ._interrupted import unless_failed
from ._logs import LogColumns, read_log
from ._messages import InputError, Note, library_notes, raise_warnings, refuse_options
from ._progress import Progress, progress_bar
from ._question import Question, with_memory_in_bytes
from ._report import Recipe, describe_call
from ._setting import Prepared, Setting, as_network, scheme_and_column
from ._sources import ReadOptions


def learn(
    graph: Any,
    log: Any,
    *,
    holdout: Any = None,
    log_columns: LogColumns = None,
    rng: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Progress = None,
    **reading: Unpack[ReadOptions],
) -> Learned:
    """Estimates IC probabilities from who adopted what and when. A log shows association, not cause.

    Args:
        log: A path, a table, or rows of (item, user, time); of (user, time) for a single cascade. Times are numbers or
            dates. Users are matched with nodes by how they print.
        holdout: A second log, which is only predicted.
        log_columns: The columns of item, user and time, or of user and time, if their names are not the usual ones.

    The other arguments, and the exceptions, are those of `solve`.
    """
    start = time.perf_counter()
    run = with_memory_in_bytes({"rng": rng, "threads": threads, "time_limit": time_limit, "memory_limit": memory_limit})
    network = as_network(graph, None, threads, reading)
    source, core = network._source, network._source.network()
    notes = [note for note in library_notes(core.notes()) if note not in source.notes]
    adoptions = read_log("log", log, log_columns, core, notes)
    held = None if holdout is None else read_log("holdout", holdout, log_columns, core, notes)
    raise_warnings(notes)
    seconds = time.perf_counter() - start
    with progress_bar(progress) as show:
        record, summary, learned, failure = _core.learn(core, adoptions, held, run, show)
    setting = Setting(source, None, {"model": "ic"}, network._options, learned)
    call = describe_call("learn", setting, {"log": log, "holdout": holdout, "log_columns": log_columns} | run)
    fields = record | Prepared(setting, setting.problem(), source.notes + notes, seconds).common_fields(record, "learn")
    fields["holdout"] = record["holdout"] and Holdout(**record["holdout"])
    return unless_failed(Learned(**fields, _summary=summary, _recipe=Recipe(setting, run, record, call)), failure)


def _listed(name: str, guesses: Any) -> list[Any]:
    if isinstance(guesses, str) or not isinstance(guesses, Iterable | None):
        raise InputError(f"{name} is one guess.\nGive a list of them, such as {name}=[0.05, 0.2].")
    return [] if guesses is None else list(guesses)


def robust(
    graph: Any,
    k: int | None = None,
    *,
    prob: Iterable[float | str | None] | None = None,
    rate: Iterable[float | str] | None = None,
    log: Any = None,
    log_columns: LogColumns = None,
    **options: Any,
) -> RobustSolution:
    """Chooses one set of seeds that does well whichever guess is right, and proves its share of each guess's optimum.

    Args:
        prob: The guesses, each as `prob` of `solve`; None among them stands for the graph's own probabilities.
        rate: The same for SIR in continuous time.
        log: One more guess: the probabilities that `learn` gets from this.

    The other options, and the exceptions, are those of `solve`, without `reach`.
    """
    refuse_options(options, ("group",), "robust seeds")
    probs, rates = _listed("prob", prob), _listed("rate", rate)
    if probs and rates:
        raise InputError("recovery is a chance beside prob, and a rate beside rate.\nGive all guesses in one way.")
    if log is None and log_columns is not None:
        raise InputError("log_columns needs a log.\nGive it with log=.")
    guesses = [("own" if each is None else str(each), {"rate" if rates else "prob": each}) for each in probs + rates]
    guesses += [] if log is None else [("learned", {"log": log, "log_columns": log_columns})]
    if len(guesses) < 2:
        raise InputError('Robust seeds need two or more guesses.\nGive a list, such as prob=[0.05, 0.2, "wc"].')
    reading: Any = {name: options.pop(name) for name in list(options) if name in ReadOptions.__annotations__}
    network = as_network(graph, None, options.get("threads"), reading)
    questions = []
    for _, guess in guesses:
        # A file is read again for each column that a guess names.
        again = isinstance(graph, str | os.PathLike) and scheme_and_column(guess.get("prob", guess.get("rate")))[1]
        keywords = options | guess | (reading if again else {})
        questions.append(Question(graph if again else network, k, None, keywords, OWN_OPTIONS))
    first, run = questions[0], questions[-1].options
    with progress_bar(first.progress) as show:
        record, summary, failure = _core.robust(
            [name for name, _ in guesses], [q.problem for q in questions], run, show
        )
    fields = first.fields(
        "robust", record, summary, prob=probs or None, rate=rates or None, log=log, log_columns=log_columns
    )
    notes: list[Note] = [note for question in questions for note in question.notes] + fields["notes"]
    fields |= {"seeds": first.nodes(record["seeds"]), "notes": list(dict.fromkeys(notes))}
    fields["scenarios"] = [
        Scenario(**row | {"own_seeds": first.nodes(row["own_seeds"])}) for row in record["scenarios"]
    ]
    return unless_failed(RobustSolution(**fields), failure)
