"""The page's markup. The templates escape every value, and no value is ever taken for a template."""

from __future__ import annotations

import secrets
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from . import picture, wording
from .data import ROLES
from .form import CONTROLS
from .transfers import MOST_UPLOAD_BYTES, TOO_LARGE
from .workspace import Workspace

_PANELS = {
    "data.html": ("file", "reading", "warnings", "sheet"),
    "drawing.html": ("found", "card", "caption"),
    "answer.html": ("progress", "answer", "marks", "chart_heading", "list", "downloads", "repeat"),
}
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent / "page"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    name: getattr(wording, name)
    for name in ("figure", "percent", "in_column", "count", "shown", "without_file", "in_page_terms")
}
_TEMPLATES.globals["zip"] = zip
_TEMPLATES.globals |= {"CONTROLS": CONTROLS, "ROLES": ROLES, "DOWN": wording.DOWN, "UP": wording.UP, "paint": picture}


class Search(NamedTuple):
    text: str
    found: list[tuple[int, str]] | None
    """Nodes with their titles; None while the search runs."""


def page() -> tuple[Template, dict[str, Any]]:
    """The fixed frame, which holds nothing of the user's. Only scripts with the nonce may run."""
    limits = {"most_bytes": MOST_UPLOAD_BYTES, "too_large": TOO_LARGE}
    return _TEMPLATES.get_template("page.html"), {"nonce": secrets.token_hex(16), **limits}


def panels(workspace: Workspace, selected: int | None, search: Search, chart_heading: str) -> dict[str, str]:
    """The markup of each part that changes, by its element's id."""
    values = vars(workspace) | {
        "marked": workspace.marked(),
        "notes": workspace.notes(),
        "selected": selected,
        "search": search,
        "heading": chart_heading,
    }
    modules = {file: _TEMPLATES.get_template(file).make_module(values) for file in _PANELS}
    return {name: str(getattr(modules[file], f"{name}_panel")()).strip() for file in _PANELS for name in _PANELS[file]}
