"""The part of the drawing that is on the screen, and the names that have room in it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_MARGINS = 56, 30
"""Pixels beside and above a drawing that is shown whole."""
_LETTER_WIDTH, _LINE_HEIGHT = 7.5, 14


class View(NamedTuple):
    """A centre and a scale, which is the same both ways, in a window of so many pixels."""

    x: float
    y: float
    pixels_per_unit: float
    width: float
    height: float

    def around(self, x: NDArray[Any], y: NDArray[Any]) -> View:
        """The same window, with all these points in it."""
        sides = (self.width - 2 * _MARGINS[0], x), (self.height - 2 * _MARGINS[1], y)
        scale = min(max(pixels, 1) / max(float(np.ptp(along)), 100) for pixels, along in sides)
        return self._replace(x=float(x.min() + x.max()) / 2, y=float(y.min() + y.max()) / 2, pixels_per_unit=scale)

    def ranges(self) -> list[tuple[float, float]]:
        halves = (self.x, self.width / 2 / self.pixels_per_unit), (self.y, self.height / 2 / self.pixels_per_unit)
        return [(centre - half, centre + half) for centre, half in halves]

    def pixels(self, x: Any, y: Any) -> tuple[Any, Any]:
        scale = self.pixels_per_unit
        return (x - self.x) * scale + self.width / 2, (y - self.y) * scale + self.height / 2

    def holds(self, x: Any, y: Any) -> Any:
        across, up = self.pixels(x, y)
        return (across >= 0) & (across <= self.width) & (up >= 0) & (up <= self.height)


class Disc(NamedTuple):
    """A node on the screen. Its radius is in pixels."""

    x: float
    y: float
    radius: float
    name: str


class NamePlacer:
    """Puts each name beside its disc, where it covers no earlier name and none of the discs so far."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._taken: list[tuple[float, float, float]] = []

    def place(self, discs: list[Disc]) -> list[tuple[Disc, float]]:
        """Those that have room, each with its name's offset in pixels: negative for one on the left."""
        centres = [self._view.pixels(disc.x, disc.y) for disc in discs]
        self._taken += [(x - disc.radius, x + disc.radius, y) for disc, (x, y) in zip(discs, centres, strict=True)]
        placed = []
        for disc, (x, y) in zip(discs, centres, strict=True):
            width, gap = _LETTER_WIDTH * len(disc.name), disc.radius + 3
            for offset, left in ((gap, x + gap), (-gap, x - gap - width)):
                if self._is_free(left, left + width, y):
                    self._taken.append((left, left + width, y))
                    placed.append((disc, offset))
                    break
        return placed

    def _is_free(self, left: float, right: float, y: float) -> bool:
        is_covered = any(a < right and left < b and abs(y - level) < _LINE_HEIGHT for a, b, level in self._taken)
        return left >= 0 and right <= self._view.width and not is_covered
