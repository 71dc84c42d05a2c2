"""The script that `_highs` starts: takes a program on standard input, and reports on standard output in JSON lines."""

from __future__ import annotations

import json
import math
import os
import pickle
import resource
import select
import sys
import threading
from typing import Any

_OPTIONS = {
    "output_flag": False,
    # With any other gap, HiGHS may set aside parts of the search. The parent ends it when the user's gap is met.
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
}
_WATCH_SECONDS = 0.1


def _memory_in_use() -> int:
    """In bytes. On Linux the peak that `getrusage` gives includes the parent's, so it is only the fallback."""
    try:
        with open("/proc/self/statm") as pages:
            return int(pages.read().split()[1]) * resource.getpagesize()
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


class _Reporter:
    def __init__(self) -> None:
        self._out = os.dup(1)
        os.dup2(2, 1)  # Nothing that HiGHS prints may pass for a report.
        self._lock = threading.Lock()

    def __call__(self, **report: object) -> None:
        with self._lock, open(self._out, "w", closefd=False) as out:
            print(json.dumps(report), file=out)

    def watch(self) -> None:
        """Reports the memory in use, and ends the process if the parent has gone."""
        try:
            while not select.select([0], [], [], _WATCH_SECONDS)[0]:
                self(bytes=_memory_in_use())
        finally:
            os._exit(1)


def _load(program: dict[str, bytes], threads: int) -> Any:
    """HiGHS, set to minimise the negated objective."""
    import highspy
    import numpy as np

    objective, start, limits = (np.frombuffer(program[name]) for name in ("objective", "start", "limits"))
    binaries = len(start) - len(objective)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(start), len(limits)
    model.col_cost_ = np.concatenate([-objective, np.zeros(binaries)])
    model.col_lower_, model.col_upper_ = np.zeros(len(start)), np.ones(len(start))
    model.row_lower_, model.row_upper_ = np.full(len(limits), -math.inf), limits.copy()
    model.integrality_ = [highspy.HighsVarType.kContinuous] * len(objective) + [
        highspy.HighsVarType.kInteger
    ] * binaries
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = np.frombuffer(program["row_starts"], np.uint64).tolist()
    model.a_matrix_.index_ = np.frombuffer(program["columns"], np.uint64).tolist()
    model.a_matrix_.value_ = np.frombuffer(program["coefficients"]).tolist()
    highs: Any = highspy.Highs()
    for name, value in (_OPTIONS | {"threads": threads}).items():
        highs.setOptionValue(name, value)
    if highs.passModel(model) == highspy.HighsStatus.kError:
        raise ValueError("the program was refused")
    solution = highspy.HighsSolution()
    solution.col_value = start.tolist()
    highs.setSolution(solution)
    return highs


def _solve(highs: Any, first_binary: int, report: _Reporter) -> None:
    bound = math.inf

    def report_seeds(columns: Any) -> None:
        report(chosen=[place for place, value in enumerate(columns[first_binary:]) if value > 0.5])

    def report_bound(dual_bound: float) -> None:
        nonlocal bound
        if -dual_bound < bound:
            bound = -dual_bound
            report(bound=bound)

    highs.cbMipImprovingSolution.subscribe(lambda event: report_seeds(event.data_out.mip_solution))
    highs.cbMipInterrupt.subscribe(lambda event: report_bound(event.data_out.mip_dual_bound))
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus())
    if status == "Optimal":
        report_seeds(highs.getSolution().col_value)
        report_bound(highs.getInfo().mip_dual_bound)
    report(end="" if status == "Optimal" else f"{status}.")


def _main() -> None:
    report = _Reporter()
    sys.path[:], program, threads = pickle.load(sys.stdin.buffer)
    threading.Thread(target=report.watch, daemon=True).start()
    _solve(_load(program, threads), len(program["objective"]) // 8, report)


if __name__ == "__main__":
    _main()
