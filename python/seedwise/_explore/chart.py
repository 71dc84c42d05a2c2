"""A lower and an upper bound with the gap between them: over the time of a run, or over the points of a curve."""

from __future__ import annotations

from typing import Any

from bokeh.models import ColumnDataSource, HoverTool, Range1d
from bokeh.plotting import figure

from .job import Bounds
from .overlay import FONT
from .workspace import Workspace

_LEAST_SECONDS = 1.0
"""A quicker run leaves no chart behind."""
Rows = list[tuple[float, float, float]]


def _steps(trace: list[Bounds], seconds: float) -> Rows:
    """Bounds hold until the next ones come."""
    ends = [*(bounds.seconds for bounds in trace[1:]), max(seconds, trace[-1].seconds)]
    return [(at, b.lower, b.upper) for b, end in zip(trace, ends, strict=True) for at in (b.seconds, end)]


def chart_rows(workspace: Workspace) -> tuple[str, Rows]:
    """The chart's heading and points; none if there is nothing to see."""
    job, answer, trace = workspace.job, workspace.answer, workspace.trace
    if job is not None and job.stage == "Solving" and job.bounded and job.trace:
        return "The bounds, by seconds", _steps(job.trace[:], job.solving_seconds)
    if answer is None:
        return "", []
    if answer.ask.question == "curve":
        pins = len(answer.ask.pins)
        points = [(point.k + pins, point.spread, point.upper_bound) for point in answer.result.points]
        return "Reach and its limit, by number of seeds", points
    if trace and trace[-1].seconds >= _LEAST_SECONDS:
        return "How the bounds closed, by seconds", _steps(trace, 1.05 * trace[-1].seconds)
    return "", []


class Chart:
    def __init__(self) -> None:
        self._rows: Rows = []
        self._source = ColumnDataSource({"x": [], "lower": [], "upper": []}, name="bounds")
        plot: Any = figure(name="chart", tools=[], x_range=Range1d(), y_range=Range1d(), height=140)
        plot.update(sizing_mode="stretch_width", toolbar_location=None, outline_line_color=None, min_border=4)
        plot.varea("x", "lower", "upper", source=self._source, color="#2f6fc1", alpha=0.12)
        plot.line("x", "upper", source=self._source, color="#23855a", line_width=1.5, line_dash="dashed")
        lower = plot.line("x", "lower", source=self._source, color="#2f6fc1", line_width=2)
        tips = [("At", "@x{0,0.[00]}"), ("Found", "@lower{0,0.[000]}"), ("Limit", "@upper{0,0.[000]}")]
        plot.add_tools(HoverTool(renderers=[lower], tooltips=tips, mode="vline", limit=1))
        plot.xgrid.visible, plot.ygrid.grid_line_color = False, "#edf0f4"
        for axis in plot.axis:
            axis.update(axis_line_color=None, major_tick_line_color=None, minor_tick_line_color=None)
            axis.update(major_label_text_font=FONT, major_label_text_color="#5a6778", major_label_standoff=0)
            axis.ticker.desired_num_ticks, axis.formatter.use_scientific = 4, False
        self.figure = plot

    def show(self, rows: Rows) -> None:
        if rows and rows != self._rows:
            self._rows = rows
            last, _, limit = rows[-1]
            self.figure.x_range.update(start=0, end=1.04 * last or 1)
            # A first bound can be so loose that it would flatten all the others.
            self.figure.y_range.update(start=0, end=1.08 * min(max(row[2] for row in rows), 2 * limit) or 1)
            self._source.data = {name: [row[i] for row in rows] for i, name in enumerate(("x", "lower", "upper"))}
