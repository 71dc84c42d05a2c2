"""Ctrl-C during a computation."""

from __future__ import annotations

from typing import Any, TypeVar

from ._base import Result

_Answer = TypeVar("_Answer", bound=Result)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a computation. `result` is the best answer so far, and its bounds hold."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result: Any = result

    def __str__(self) -> str:
        return "the best answer so far is this exception's `result`; at a prompt, sys.last_value.result"


def unless_failed(result: _Answer, failure: BaseException | None) -> _Answer:
    """Ctrl-C must still end the caller's loop, so it is raised again, with the answer attached."""
    if isinstance(failure, KeyboardInterrupt):
        raise Interrupted(result) from None
    if failure is not None:
        raise failure
    return result
