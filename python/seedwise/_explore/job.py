"""Work off the server's thread, which can be watched and stopped. The library releases Python's lock as it works."""

from __future__ import annotations

import asyncio
import contextvars
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import NamedTuple, TypeVar

_Value = TypeVar("_Value")
Watcher = Callable[[float, float, float], None]
"""Takes the seconds and the two bounds. It raises KeyboardInterrupt to end the run with its best answer."""


class Stopped(Exception):
    """The work was stopped before it had anything to show, or is no longer wanted."""


class Bounds(NamedTuple):
    seconds: float
    lower: float
    upper: float


async def in_background(work: Callable[[], _Value]) -> _Value:
    """On a daemon thread: an executor's would hold up Ctrl-C until a large file was read."""
    future: Future[_Value] = Future()
    future.set_running_or_notify_cancel()

    def run() -> None:
        try:
            future.set_result(work())
        except KeyboardInterrupt:
            future.set_exception(Stopped())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=contextvars.copy_context().run, args=[run], daemon=True).start()
    return await asyncio.wrap_future(future)


class Job:
    """All the work that one change on the page calls for."""

    def __init__(self) -> None:
        self.stage = "Starting"
        self.trace: list[Bounds] = []
        """Each change of the bounds of the run that the user asked for."""
        self.bounded = ""
        """What those bound, if it is one thing throughout."""
        self.stopping = False
        """The user wants the best answer so far."""
        self.replaced = False
        """A later change has made the answer useless."""
        self.solving_seconds = 0.0
        self._start = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    def heed(self, seconds: float, lower: float, upper: float) -> None:
        """A `Watcher`."""
        if self.stopping or self.replaced:
            raise KeyboardInterrupt

    def record(self, seconds: float, lower: float, upper: float) -> None:
        """A `Watcher` that also keeps the bounds."""
        self.solving_seconds = seconds
        if upper > 0 and (not self.trace or self.trace[-1][1:] != (lower, upper)):
            self.trace.append(Bounds(seconds, lower, upper))
        self.heed(seconds, lower, upper)

    def check_wanted(self) -> None:
        if self.replaced:
            raise Stopped
