"""Influence maximization with a proof of quality.

>>> import seedwise
>>> result = seedwise.solve([("a", "b", 0.5), ("b", "c", 0.5), ("d", "e", 0.2)], k=1)
>>> result.seeds, result.spread, result.status
(['a'], 1.75, 'optimal')
"""

from . import _core, hardness
from ._api import compare, curve, evaluate, inspect, read, solve
from ._explanation import Explanation, SeedRole
from ._export import export
from ._guesses import Holdout, Learned, RobustSolution, Scenario
from ._interrupted import Interrupted
from ._measures import Blocking, Detection
from ._messages import InputError, Note, SeedwiseWarning
from ._network import Network
from ._outbreaks import block, detect
from ._probabilities import learn, robust
from ._results import Evaluation, GroupReach, Inspection, SeedWorth, Solution
from ._series import Comparison, Contender, Curve, CurvePoint

__version__ = _core.version()

__all__ = [
    "Blocking",
    "Comparison",
    "Contender",
    "Curve",
    "CurvePoint",
    "Detection",
    "Evaluation",
    "Explanation",
    "GroupReach",
    "Holdout",
    "InputError",
    "Inspection",
    "Interrupted",
    "Learned",
    "Network",
    "Note",
    "RobustSolution",
    "Scenario",
    "SeedRole",
    "SeedWorth",
    "SeedwiseWarning",
    "Solution",
    "block",
    "compare",
    "curve",
    "detect",
    "evaluate",
    "export",
    "hardness",
    "inspect",
    "learn",
    "read",
    "robust",
    "solve",
]

# So that tracebacks, help and pickles name the public place, not the private module.
for _name in __all__:
    if _name != "hardness":
        globals()[_name].__module__ = __name__
