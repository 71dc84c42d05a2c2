"""How results show in Jupyter."""

from __future__ import annotations

import html
import re
from itertools import pairwise
from typing import Any

from ._abridged import MOST_SEEDS_SHOWN

_MARGIN = 9
_GAP = "   "
_FIGURE = re.compile(r"[-+\d]|about \d|same set|$")
# Without these classes, a label with two dollar signs would be set as a formula.
_FRAME = '<div class="tex2jax_ignore mathjax_ignore">{}</div>'
_TABLE = '<table style="margin:6px 0;table-layout:auto;border-collapse:collapse">{}</table>'
_CELL = '<{0} style="text-align:{1};vertical-align:top;padding:3px 10px;white-space:pre-wrap">{2}</{0}>'


def _cell(tag: str, text: str, align: str = "left") -> str:
    return _CELL.format(tag, align, html.escape(text))


def entries_html(entries: list[tuple[str, str]]) -> str:
    """Headings with their text."""
    rows = (f'<tr style="background:none">{_cell("th", heading)}{_cell("td", text)}</tr>' for heading, text in entries)
    return _TABLE.format("".join(rows))


def framed(content: str) -> str:
    return _FRAME.format(content)


def _entries(lines: list[str]) -> list[tuple[str, str]]:
    entries: list[tuple[str, str]] = []
    for line in lines:
        heading, text = line[:_MARGIN].strip(), line[_MARGIN:]
        if not heading and entries:
            heading, before = entries.pop()
            text = f"{before}\n{text}"
        entries.append((heading, text))
    return entries


def _columns(lines: list[str]) -> list[list[str]]:
    """A column starts after the last gap, before its heading, that runs through all the lines."""
    starts = [0]
    for heading in re.finditer(rf"(?<={_GAP})\S", lines[0]):
        places = range(heading.start(), starts[-1] + len(_GAP) - 1, -1)
        starts.append(next((p for p in places if all(line[p - len(_GAP) : p] == _GAP for line in lines)), starts[-1]))
    columns = [[line[start:end].strip() for line in lines] for start, end in pairwise([*starts, None])]
    return [column for column in columns if any(column)]


def _listing_html(lines: list[str]) -> str:
    shown = lines[: MOST_SEEDS_SHOWN + 1]
    columns = _columns(shown)
    aligns = ["right" if all(map(_FIGURE.match, column[1:])) else "left" for column in columns]
    rows = [
        "".join(_cell("td" if row else "th", column[row], align) for column, align in zip(columns, aligns, strict=True))
        for row in range(len(shown))
    ]
    if rest := lines[len(shown) :]:
        more = rest[0].strip() if rest[0].startswith("  ... and") else f"... and {len(rest):,} more"
        rows.append(f'<td colspan="{len(columns)}" style="text-align:left">{html.escape(more)}</td>')
    return _TABLE.format("".join(f"<tr>{row}</tr>" for row in rows))


def summary_html(summary: str) -> str:
    """The library's summary as tables, of which long ones are cut short.

    Empty lines part its blocks. One that is indented is a table, and in any other each line has a margin for a heading.
    """
    blocks = [block.strip("\n").split("\n") for block in summary.split("\n\n") if block.strip()]
    return framed("".join(_listing_html(b) if b[0].startswith(" ") else entries_html(_entries(b)) for b in blocks))


class Page(str):
    """A report. At a prompt it shows as one line, and in Jupyter as itself unless it was written to a file."""

    __slots__ = ("path",)
    path: str | None

    def __new__(cls, text: str, path: str | None = None) -> Page:
        page = super().__new__(cls, text)
        page.path = path
        return page

    def __repr__(self) -> str:
        written = "" if self.path is None else f", written to {self.path!r}"
        return f"<report of {len(self):,} characters{written}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)

    def _repr_html_(self) -> str | None:
        if self.path is not None:
            return None
        return f'<iframe sandbox srcdoc="{html.escape(self)}" style="width:100%;height:720px;border:0"></iframe>'
