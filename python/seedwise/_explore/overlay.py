"""What lies over the drawing and depends on the zoom: the chosen nodes, rings around marked ones, and names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource
from numpy.typing import NDArray

from .picture import INK, Picture
from .view import Disc, NamePlacer, View
from .wording import shown

FONT = "Inter, system-ui, sans-serif"
MOST_NAMED = 120
"""With more nodes than this on the screen, only the chosen and marked ones are named."""
_MOST_NUMBERED = 99
_RINGS = {
    "pin": ("circle", INK, 3),
    "ban": ("x", INK, 4),
    "source": ("square", INK, 4),
    "seeded": ("square", "#23855a", 4),
    "selected": ("circle", "#f0b400", 7),
}
"""For each mark: a shape, its colour, and its distance from the node in pixels."""


def empty_source(name: str, *columns: str) -> Any:
    return ColumnDataSource({column: [] for column in columns}, name=name)


def fill(source: Any, rows: Iterable[tuple[Any, ...]] = ()) -> None:
    listed = list(rows)
    source.data = {column: [row[number] for row in listed] for number, column in enumerate(source.data)}


def chosen_radius(picture: Picture) -> float:
    count = len(picture.answer.chosen)
    return 11 if count <= 25 else 9 if count <= _MOST_NUMBERED else 5


class Overlay:
    def __init__(self, plot: Any) -> None:
        self._chosen = empty_source("chosen", "x", "y", "size", "paint", "rank")
        self._rings = empty_source("rings", "x", "y", "size", "marker", "paint")
        self._names = empty_source("names", "x", "y", "text", "offset", "align", "style")
        text = {"text_font": {"value": FONT}, "text_baseline": "middle"}
        plot.scatter("x", "y", size="size", source=self._chosen, fill_color="paint", line_color="white", line_width=1.5)
        ranks = {"text_color": "white", "text_font_size": "11px", "text_font_style": "bold", "text_align": "center"}
        plot.text("x", "y", "rank", source=self._chosen, y_offset=0.5, **text, **ranks)
        rings = {"marker": "marker", "line_color": "paint", "fill_color": None, "line_width": 2.5}
        plot.scatter("x", "y", size="size", source=self._rings, **rings)
        names = {"x_offset": "offset", "text_align": "align", "text_font_style": "style", "text_font_size": "12px"}
        backing = {
            "background_fill_color": "white",
            "background_fill_alpha": 0.8,
            "padding": (0, 2),
            "border_radius": 3,
        }
        plot.text("x", "y", "text", source=self._names, text_color=INK, **text, **names, **backing)

    def clear(self) -> None:
        for source in (self._chosen, self._rings, self._names):
            fill(source)

    def show(self, picture: Picture, marked: list[tuple[int, str]], view: View, sizes: NDArray[Any]) -> None:
        """`marked` has nodes with their marks, the one that matters most first. `sizes` are of the drawn nodes."""
        layout, table, chosen = picture.layout, picture.answer.ask.table, picture.answer.chosen

        def disc(node: int) -> Disc:
            place = layout.places[node]
            radius = chosen_radius(picture) if node in picture.colours else float(sizes[place]) / 2
            return Disc(float(layout.x[place]), float(layout.y[place]), radius, shown(table.title(node), 28))

        notable = {node: disc(node) for node in (*dict(marked), *chosen) if node in layout.places}
        seeds = [
            (at.x, at.y, 2 * at.radius, picture.colours[node], str(rank) if len(chosen) <= _MOST_NUMBERED else "")
            for rank, node in enumerate(chosen, 1)
            if (at := notable.get(node))
        ]
        fill(self._chosen, reversed(seeds))
        rings = [(node, notable[node], *_RINGS[mark]) for node, mark in reversed(marked) if node in notable]
        fill(self._rings, ((at.x, at.y, 2 * (at.radius + gap), shape, paint) for _, at, shape, paint, gap in rings))
        notable |= {node: at._replace(radius=at.radius + gap) for node, at, _, _, gap in rings}

        seen = np.flatnonzero(view.holds(layout.x, layout.y))
        others = layout.nodes[seen[np.argsort(-layout.degrees[seen])]].tolist() if len(seen) <= MOST_NAMED else []
        bold = [at for at in notable.values() if view.holds(at.x, at.y)][:MOST_NAMED]
        self._name(view, {"bold": bold, "normal": [disc(node) for node in others if node not in notable]})

    def _name(self, view: View, discs_by_style: dict[str, list[Disc]]) -> None:
        placer = NamePlacer(view)
        rows = [
            (at.x, at.y, at.name, offset, "left" if offset > 0 else "right", style)
            for style, discs in discs_by_style.items()
            for at, offset in placer.place(discs)
        ]
        fill(self._names, rows)
