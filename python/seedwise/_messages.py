"""Errors, warnings and notes."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from types import FrameType
from typing import Any, NamedTuple

from . import _core


class InputError(ValueError):
    """Bad input or an impossible request. The message names the place, the cause and the way out."""


class SeedwiseWarning(UserWarning):
    """A guess, a repair or a caveat that may change the answer."""


class Note(NamedTuple):
    """Something that was guessed, repaired or is worth knowing. `level` is "info" or "warning"."""

    level: str
    text: str


_WORDS = "|".join([r"wc(?::[\d.]*\d)?", "normalize", "edgelist", "matrix", "adjacency", *_core.choices()])
_OPTION = re.compile(
    rf'"[^"]*"|(?<![\w/-])(?:--([a-z][a-z-]*)|-(k)\b)(?: (?:(\d+(?:\.\d+)?(?:e-?\d+)?)|({_WORDS}))\b)?'
)


def _as_keyword(match: re.Match[str]) -> str:
    name, number, word = (match[1] or match[2] or "").replace("-", "_"), match[3], match[4]
    if not name:
        return match[0]  # The user's own text, in quotes.
    if name in ("reverse", "undirected", "simulate"):
        return f"{name}=True"
    return f"{name}={number}" if number else f'{name}="{word}"' if word else name


def in_python_terms(text: str) -> str:
    """The library spells options as the command line does: `--prob wc` is `prob="wc"` here."""
    return _OPTION.sub(_as_keyword, text)


WORDING: ContextVar[Callable[[str], str]] = ContextVar("wording", default=in_python_terms)
"""How the library's messages name options. A front with controls of its own may set another way."""


def library_error(text: str) -> InputError:
    """Called by the extension module."""
    return InputError(WORDING.get()(text))


def library_notes(records: Iterable[Mapping[str, str]]) -> list[Note]:
    return [Note(record["level"], WORDING.get()(record["text"])) for record in records]


def raise_warnings(notes: Iterable[Note]) -> None:
    """Warns of each note that calls for it, at the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for note in notes:
        if note.level == "warning":
            warnings.warn(note.text, SeedwiseWarning, stacklevel=level)


def refuse_options(options: Mapping[str, Any], names: tuple[str, ...], what: str) -> None:
    for name, value in options.items():
        if name in names and value is not None and value is not False and not (isinstance(value, list) and not value):
            raise InputError(f"{name}= does not apply to {what}.")
