"""What `Solution.explain` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._base import Result, Tabular
from ._interrupted import unless_failed
from ._messages import InputError, library_notes, raise_warnings
from ._progress import Progress, progress_bar
from ._report import Recipe


class SeedRole(NamedTuple):
    """What one seed does, and what to do if it alone refuses.

    `audience` is the spread among the nodes that it is most often the first to reach. `reaches` has five of those, and
    `chances` the chance of each. `worth` is the spread that is lost with nobody in its place, and `loss` what is lost
    with `substitute`, give or take the standard error `loss_error`. All three are None if the run ended too early.
    """

    seed: Any
    audience: float
    reaches: list[Any]
    chances: list[float]
    worth: float | None
    substitute: Any
    loss: float | None
    loss_error: float


@dataclass(frozen=True, repr=False, kw_only=True)
class Explanation(Tabular):
    """Estimates to act on. Unlike a solution's bounds, nothing here is proven unless it is marked exact."""

    roles: list[SeedRole]
    """In the order of the seeds."""
    exact_chances: bool
    exact_losses: bool
    """If so, each substitute is the best one, and `worth` and `loss` are exact."""
    low: float | None
    """The 5th percentile of what a single campaign reaches; None if the run ended too early."""
    median: float | None
    high: float | None
    """The 95th percentile."""
    runs: int
    """The simulated campaigns behind the percentiles and the audiences."""
    cost: float
    cost_per_node: float | None
    """The cost over the spread that the seeds add to the already-seeded nodes."""
    status: str
    """within_gap, or the limit that ended the run."""
    _recipe: Recipe = field(compare=False)
    _owner: NDArray[np.int32] = field(compare=False)
    _activation: NDArray[np.float64] = field(compare=False)

    def audience(self, seed: Any) -> dict[Any, float]:
        """The nodes that `seed` is most often the first to reach, each with its chance; the likeliest first."""
        source, seeds = self._recipe.setting.source, self._recipe.record["seeds"]
        if (index := source.index(seed)) not in seeds:
            raise InputError(f"{seed!r} is not one of the seeds.")
        members = np.flatnonzero(self._owner == seeds.index(index))
        members = members[np.argsort(-self._activation[members], kind="stable")]
        return dict(zip(map(source.node, members.tolist()), self._activation[members].tolist(), strict=True))

    def _columns(self) -> dict[str, list[Any]]:
        recipe = self._recipe
        rows = [role._asdict() for role in self.roles]
        columns = {"id" if name == "seed" else name: [row[name] for row in rows] for name in SeedRole._fields}
        substitutes = [None if node is None else recipe.setting.source.index(node) for node in columns["substitute"]]
        return columns | recipe.names("name", recipe.record["seeds"]) | recipe.names("substitute_name", substitutes)


def _role(recipe: Recipe, row: dict[str, Any]) -> SeedRole:
    node = recipe.setting.source.node
    substitute = None if row["substitute"] is None else node(row["substitute"])
    row = row | {"seed": node(row["seed"]), "reaches": list(map(node, row["reaches"])), "substitute": substitute}
    return SeedRole(**row)


def explain_solution(solution: Result, recipe: Recipe, time_limit: float | None, progress: Progress) -> Explanation:
    options = recipe.options | ({} if time_limit is None else {"time_limit": time_limit})
    with progress_bar(progress) as show:
        record, summary, failure = _core.explain(recipe.setting.problem(), recipe.record, options, show)
    record |= {name: getattr(solution, name) for name in ("model", "nodes", "edges", "version")}
    record |= {"seconds": {"explain": record["seconds"]}, "notes": library_notes(record["notes"])}
    record |= {"_owner": record.pop("owner"), "_activation": record.pop("activation")}
    record["roles"] = [_role(recipe, row) for row in record["roles"]]
    raise_warnings(record["notes"])
    return unless_failed(Explanation(**record, _summary=summary.lstrip("\n"), _recipe=recipe), failure)
