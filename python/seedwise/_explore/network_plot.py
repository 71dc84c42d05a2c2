"""The drawing. The user's text reaches Bokeh only in columns of data, which it never takes for markup or TeX."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from bokeh.models import HoverTool, PanTool, Range1d, WheelZoomTool
from bokeh.plotting import figure

from .overlay import MOST_NAMED, Overlay, chosen_radius, empty_source, fill
from .picture import Picture
from .view import View

_REACH = 14
"""Pixels from a node within which a click means it."""
_MOST_CLOSE_UP = 6


class NetworkPlot:
    """Positions are sent only when the layout changes; a new answer on the same layout sends colours."""

    def __init__(self, on_click: Callable[[int | None], None]) -> None:
        self._picture: Picture | None = None
        self._marked: list[tuple[int, str]] = []
        self._selected: int | None = None
        self._view = View(0, 0, 1, 800, 600)
        self._is_fitted = True
        self._edges = empty_source("edges", "x0", "y0", "x1", "y1", "paint")
        self._nodes = empty_source("nodes", "x", "y", "size", "paint", "title", "standing")
        zoom = WheelZoomTool(zoom_on_axis=False)
        plot: Any = figure(name="network", x_range=Range1d(), y_range=Range1d(), tools=[PanTool(), zoom])
        plot.update(sizing_mode="stretch_both", toolbar_location=None, outline_line_color=None, min_border=2)
        plot.axis.visible = plot.grid.visible = False
        plot.toolbar.active_scroll = zoom
        plot.segment("x0", "y0", "x1", "y1", source=self._edges, line_color="paint")
        plot.scatter("x", "y", size="size", source=self._nodes, fill_color="paint", line_color=None)
        self._overlay = Overlay(plot)
        # Small nodes are hard to point at, so the pointer meets larger discs that cannot be seen.
        targets = plot.scatter("x", "y", size=_REACH, source=self._nodes, fill_color=None, line_color=None)
        plot.add_tools(HoverTool(renderers=[targets], tooltips=[("", "@title"), ("", "@standing")], limit=1))
        plot.on_event("tap", lambda event: on_click(self._node_at(event.x, event.y)))
        plot.on_event("rangesupdate", self._moved)
        plot.on_change("inner_width", lambda attr, old, new: self._resized(self._view._replace(width=new)))
        plot.on_change("inner_height", lambda attr, old, new: self._resized(self._view._replace(height=new)))
        self.figure = plot

    def show(self, picture: Picture | None, marked: list[tuple[int, str]], selected: int | None) -> None:
        earlier = self._picture
        if picture is earlier and (marked, selected) == (self._marked, self._selected):
            return
        self._picture, self._marked, self._selected = picture, marked, selected
        if picture is None:
            fill(self._edges)
            fill(self._nodes)
            self._overlay.clear()
            return
        if earlier is None or earlier.layout is not picture.layout:
            self._lay_out(picture)
        node_paint, edge_paint = picture.paints(selected)
        texts = {} if picture is earlier else {"title": picture.titles, "standing": picture.standings}
        self._update(self._nodes, paint=node_paint, **texts)
        self._update(self._edges, paint=edge_paint)
        self._annotate()

    def fit(self) -> None:
        if self._picture is not None:
            self._look(self._view.around(self._picture.layout.x, self._picture.layout.y), is_fitted=True)
            self._annotate()

    def go_to(self, node: int) -> None:
        """Close enough for its neighbours to have names."""
        if self._picture is None or (place := self._picture.layout.places.get(node)) is None:
            return
        layout, view = self._picture.layout, self._view
        x, y = float(layout.x[place]), float(layout.y[place])
        close_up = min(1.5 * (len(layout.nodes) / MOST_NAMED) ** 0.5, _MOST_CLOSE_UP)
        if len(layout.nodes) > MOST_NAMED or not view.holds(x, y):
            scale = max(view.pixels_per_unit, close_up * view.around(layout.x, layout.y).pixels_per_unit)
            self._look(view._replace(x=x, y=y, pixels_per_unit=scale), is_fitted=False)
            self._annotate()

    @staticmethod
    def _update(source: Any, **columns: Any) -> None:
        """Sends those of the columns that differ."""
        if changed := {name: new for name, new in columns.items() if np.any(new != source.data[name])}:
            source.data.update(changed)

    def _lay_out(self, picture: Picture) -> None:
        layout = picture.layout
        x, y, starts, ends = layout.x, layout.y, layout.sources, layout.targets
        self._look(self._view.around(x, y), is_fitted=True)
        node_paint, edge_paint = picture.paints(self._selected)
        texts = {"title": picture.titles, "standing": picture.standings}
        self._nodes.data = {"x": x, "y": y, "size": self._sizes(picture), "paint": node_paint, **texts}
        self._edges.data = {"x0": x[starts], "y0": y[starts], "x1": x[ends], "y1": y[ends], "paint": edge_paint}

    def _sizes(self, picture: Picture) -> Any:
        """They grow as fewer nodes share the screen."""
        view, layout = self._view, picture.layout
        room = np.sqrt(view.width * view.height / (view.holds(layout.x, layout.y).sum() + 1))
        return picture.weights * np.float32(round(np.clip(0.3 * room, 5, 11)))

    def _annotate(self) -> None:
        if self._picture is not None:
            sizes = self._sizes(self._picture)
            self._update(self._nodes, size=sizes)
            selected = [] if self._selected is None else [(self._selected, "selected")]
            self._overlay.show(self._picture, selected + self._marked, self._view, sizes)

    def _look(self, view: View, is_fitted: bool) -> None:
        self._view, self._is_fitted = view, is_fitted
        for axis, (start, end) in zip((self.figure.x_range, self.figure.y_range), view.ranges(), strict=True):
            axis.update(start=start, end=end)

    def _moved(self, event: Any) -> None:
        if event.x1 > event.x0:
            x, y, scale = (event.x0 + event.x1) / 2, (event.y0 + event.y1) / 2, self._view.width / (event.x1 - event.x0)
            self._view, self._is_fitted = self._view._replace(x=x, y=y, pixels_per_unit=scale), False
            self._annotate()

    def _resized(self, view: View) -> None:
        if view.width > 0 and view.height > 0:
            if self._is_fitted and self._picture is not None:
                view = view.around(self._picture.layout.x, self._picture.layout.y)
            self._look(view, self._is_fitted)
            self._annotate()

    def _node_at(self, x: float, y: float) -> int | None:
        if self._picture is None:
            return None
        layout = self._picture.layout
        distances = np.hypot(layout.x - x, layout.y - y) * self._view.pixels_per_unit
        on_top = np.isin(layout.nodes, self._picture.answer.chosen) & (distances <= chosen_radius(self._picture))
        nearest = np.where(on_top, distances - _REACH, distances).argmin()
        return int(layout.nodes[nearest]) if distances[nearest] <= _REACH else None
