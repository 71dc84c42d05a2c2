"""`block` and `detect`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Unpack

from . import _core
from ._api import OWN_OPTIONS, QuestionOptions, node_indices
from ._interrupted import unless_failed
from ._measures import Blocking, Detection
from ._messages import InputError, refuse_options
from ._progress import progress_bar
from ._question import Question


def block(
    graph: Any, k: int | None = None, *, sources: Iterable[Any] | None = None, **options: Unpack[QuestionOptions]
) -> Blocking:
    """Chooses the nodes to vaccinate or remove so that an outbreak is least, and bounds what any others could do.

    Args:
        sources: Where it starts; these count, and cannot be blocked. Default: at a random node, unless that is blocked.

    The other options, and the exceptions, are those of `solve`, without `reach`. `gap` is on the saving; default 0.1.
    """
    refuse_options(options, ("group",), "blocking")
    question = Question(graph, k, None, options, OWN_OPTIONS)
    indices = [] if sources is None else node_indices(question.source, sources, "sources", "source")
    if sources is not None and not indices:
        raise InputError("The list of sources is empty.\nFor an outbreak from a random node, leave it out.")
    with progress_bar(question.progress) as show:
        record, summary, failure = _core.block(question.problem, indices, question.options, show)
    fields = question.fields("block", record, summary, sources=sources)
    fields |= {name: question.nodes(record[name]) for name in ("blocked", "sources", "by_degree")}
    return unless_failed(Blocking(**fields), failure)


def detect(graph: Any, k: int | None = None, **options: Unpack[QuestionOptions]) -> Detection:
    """Chooses the nodes to watch so that an outbreak from a random node is most often seen, within `steps` if given.

    The options and exceptions are those of `solve`, without `reach`.
    """
    refuse_options(options, ("group",), "sensors")
    question = Question(graph, k, None, options, OWN_OPTIONS)
    with progress_bar(question.progress) as show:
        record, summary, failure = _core.detect(question.problem, question.options, show)
    fields = question.fields("detect", record, summary)
    fields["sensors"] = question.nodes(record["sensors"])
    return unless_failed(Detection(**fields), failure)
