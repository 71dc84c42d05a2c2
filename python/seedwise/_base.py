"""What all results share."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

from . import _core
from ._messages import Note
from ._notebook import Page, summary_html
from ._report import Recipe
from ._stored import upgraded

if TYPE_CHECKING:
    import pandas
    import polars


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    model: str
    nodes: int
    edges: int
    seconds: dict[str, float]
    notes: list[Note]
    version: str
    _summary: str

    def to_dict(self) -> dict[str, Any]:
        """The fields, as the command line's JSON has them."""
        public = {each.name: getattr(self, each.name) for each in fields(self) if not each.name.startswith("_")}
        lists = public.keys() & {"notes", "worth", "points", "contenders", "scenarios", "groups", "roles"}
        return public | {name: [row._asdict() for row in public[name]] for name in lists}

    def __repr__(self) -> str:
        return self._summary.rstrip()

    def _repr_html_(self) -> str:
        return summary_html(repr(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(upgraded(state))


@dataclass(frozen=True, repr=False, kw_only=True)
class Tabular(Result):
    """A result that has rows."""

    def _columns(self) -> dict[str, list[Any]]:
        raise NotImplementedError

    def to_pandas(self) -> pandas.DataFrame:
        """One row a seed, a node, an edge, a guess, a point of a curve or a contender."""
        import pandas

        return pandas.DataFrame(self._columns())

    def to_polars(self) -> polars.DataFrame:
        """The table of `to_pandas`, for Polars."""
        import polars

        return polars.DataFrame(self._columns(), strict=False)


@dataclass(frozen=True, repr=False, kw_only=True)
class WithPage(Tabular):
    """A result that has a report."""

    _recipe: Recipe = field(compare=False)

    def _page(self, context: dict[str, Any]) -> str:
        raise NotImplementedError

    def to_html(self, path: str | os.PathLike[str] | None = None, *, title: str | None = None) -> str:
        """The report: one self-contained page, with `title` as its heading. It is also written to `path`, if given."""
        page = self._page(self._recipe.context(self.notes) | {"title": None if title is None else str(title)})
        if path is not None:
            _core.write_text(path, page)
        return Page(page, None if path is None else os.fspath(path))
