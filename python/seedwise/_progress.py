"""The progress bar."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Progress: TypeAlias = bool | Callable[[float, float, float], object] | None
"""Whether to show a bar, or what to call with the seconds and the two bounds."""

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.2


def _someone_is_watching() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def progress_bar(wanted: Progress) -> Iterator[Callable[[float, str, float, float], object] | None]:
    """Gives what the library calls with the seconds, the line to show and the bounds; erases the line afterwards."""
    if callable(wanted):
        yield lambda seconds, _line, lower_bound, upper_bound: wanted(seconds, lower_bound, upper_bound)
        return
    if not (_someone_is_watching() if wanted is None else wanted):
        yield None
        return
    width = 0
    due = 0.0 if wanted else _QUIET_SECONDS

    def show(seconds: float, line: str, _lower_bound: float, _upper_bound: float) -> None:
        nonlocal width, due
        if seconds >= due:
            width, due = max(width, len(line)), seconds + _REDRAW_SECONDS
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
