"""The page's controls. Each is named after the option that it sets, and holds text."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from .._messages import InputError

Form = Mapping[str, str]
_MOST_CHARACTERS = 1000


@dataclass(frozen=True)
class Control:
    label: str
    default: str = ""
    choices: dict[str, str] = field(default_factory=dict)
    """If there are any, the only values, with their captions."""


QUESTIONS = {
    "solve": "Who spreads it furthest?",
    "target": "How few reach a target?",
    "curve": "Where do more seeds stop paying?",
    "compare": "Better than rules of thumb?",
    "robust": "Who is best under several guesses?",
    "block": "Whom to block, to stop a spread?",
    "detect": "Whom to watch, to see it coming?",
}
_PROBABILITIES = {
    "constant": "The same on every edge",
    "wc": "1 / in-degree",
    "file": "The file's weights",
    "normalize": "The file's weights, as shares",
    "trivalency": "0.1, 0.01 or 0.001 at random",
}
_FORMATS = {"": "Recognise it", "edgelist": "Edge list", "adjacency": "Adjacency list", "matrix": "Matrix"}

READING = {
    "source": Control("From"),
    "target": Control("To"),
    "prob_column": Control("Weight"),
    "direction": Control("Direction", "", {"": "As read", "reverse": "Reversed", "undirected": "Both ways"}),
    "sheet": Control("Sheet"),
    "layer": Control("Relation"),
    "null": Control("Mark for no node"),
    "format": Control("Format", "", _FORMATS),
}
NODE_TEXTS = {"name": Control("Names"), "group": Control("Groups")}
CONTROLS = {
    **READING,
    **NODE_TEXTS,
    "question": Control("Question", "solve", QUESTIONS),
    "k": Control("How many", "5"),
    "budget": Control("Budget"),
    "reach": Control("Target", "25%"),
    "fair": Control("Aim", "", {"": "Most in all", "yes": "Fair to groups"}),
    "model": Control("Model", "ic", {"ic": "IC", "lt": "LT", "sir": "SIR"}),
    "prob": Control("Probability", "wc", _PROBABILITIES),
    "chance": Control("Chance on an edge", "0.1"),
    "guesses": Control("Guesses", "0.05, 0.2, wc"),
    "recovery": Control("Chance to recover", "0.5"),
    "steps": Control("Within rounds"),
    "gap": Control("Gap, in %"),
}


def defaults(controls: Mapping[str, Control]) -> dict[str, str]:
    return {name: control.default for name, control in controls.items()}


def accepts(name: str, value: str) -> bool:
    """Whether the page could have sent this."""
    if name not in CONTROLS or len(value) > _MOST_CHARACTERS:
        return False
    return not CONTROLS[name].choices or value in CONTROLS[name].choices


def unused(form: Form) -> set[str]:
    """The controls that do not bear on the question. They are hidden, and set no option."""
    question = form["question"]
    used = {
        "k": question != "target",
        "budget": question not in ("target", "curve"),
        "reach": question == "target",
        "fair": question == "solve" and bool(form["group"]),
        "prob": question != "robust",
        "chance": question != "robust" and form["prob"] == "constant",
        "guesses": question == "robust",
        "recovery": form["model"] == "sir",
    }
    return {name for name, is_used in used.items() if not is_used}


def number(form: Form, name: str, whole: bool = False) -> float | None:
    """None if the control is empty or unused."""
    text = "" if name in unused(form) else form[name].strip()
    if not text:
        return None
    try:
        value = int(text) if whole else float(text)
        if 0 <= value < (1 << 31 if whole else math.inf):
            return value
    except ValueError:
        pass
    wanted = "a whole number, such as 5" if whole else "a number of 0 or more, such as 0.5"
    raise InputError(f'“{CONTROLS[name].label}” is "{text}".\nGive {wanted}.')
