"""Numbers, labels and the library's messages, as the page shows them."""

from __future__ import annotations

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

from .. import _core
from .form import CONTROLS

DOWN, UP = ROUND_FLOOR, ROUND_CEILING
_OPTION = re.compile(r'"[^"]*"|(?<![\w/-])(?:--([a-z][a-z-]*)|-(k)\b)(?: (wc|normalize|trivalency|edgelist)\b)?')
_PLACES = {name: control.label for name, control in CONTROLS.items()} | {
    "reverse": "Reversed",
    "undirected": "Both ways",
    "nodes": "Node table",
}


def figure(number: float, digits: int = 4, rounding: str = ROUND_HALF_EVEN) -> str:
    """At most `digits` significant digits, but every one before the point. Lower bounds go DOWN, and upper ones UP."""
    exact = Decimal(f"{number:.12g}")
    places = max(digits - 1 - exact.adjusted(), 0)
    return f"{exact.scaleb(places).to_integral_value(rounding).scaleb(-places).normalize() + 0:,f}"


def percent(share: float, digits: int = 3, rounding: str = ROUND_HALF_EVEN) -> str:
    return figure(100 * share, digits, rounding) + "%"


def in_column(number: float, largest: float) -> str:
    """With the decimals that show three digits of the largest, so that the points line up."""
    return f"{number:,.{max(2 - Decimal(largest).adjusted(), 0) if largest > 0 else 0}f}"


def count(number: float, noun: str) -> str:
    return f"{figure(number)} {noun}{'' if number == 1 else 's'}"


def shown(text: str, most: int = 80) -> str:
    """The user's text, cut short and with control characters as escapes."""
    return _core.printable(text if len(text) <= most else text[: most - 1] + "…")


def without_file(text: str, name: str) -> str:
    """A note on this file, as a sentence of its own."""
    if match := re.match(rf"{re.escape(name)}:(\d+:)? (.)", text):
        return (f"Line {match[1]} {match[2]}" if match[1] else match[2].upper()) + text[match.end() :]
    return text


def _as_control(match: re.Match[str]) -> str:
    name = (match[1] or match[2] or "").replace("-", "_")
    if name not in _PLACES:
        return match[0]  # The user's own text, in quotes; or an option that only the command line has.
    if match[3] is None:
        return f"“{_PLACES[name]}”"
    choices = CONTROLS[name].choices if name in CONTROLS else {}
    return f"“{_PLACES[name]}: {choices.get(match[3], match[3])}”"


def in_page_terms(text: str) -> str:
    """The library spells options as the command line does: `--undirected` is “Both ways” here."""
    return _OPTION.sub(_as_control, text)
