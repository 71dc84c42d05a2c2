"""Holds one build against another on the cases of sweep.py, without their limits: the same answers, in what time?

For a change that must alter no behaviour. Ends with 1 if an answer differs.
"""

import json
import shlex
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

from harness import Json, Seedwise, Table, argument_parser
from sweep_cases import draw_case

# Shorter runs are mostly the start of a process.
WORTH_TIMING = 0.03


def answer_of(binary: Path, words: list[str], patience: float) -> tuple[Json, float]:
    """Without its clock readings, and the seconds that it took."""
    start = time.perf_counter()
    done = subprocess.run([binary, *words, "--json"], capture_output=True, text=True, timeout=patience, check=False)
    seconds = time.perf_counter() - start
    answer: Json = json.loads(done.stdout or "{}")
    return answer | {"seconds": None, "exit": done.returncode, "messages": done.stderr}, seconds


def main() -> None:
    """Runs the cases."""
    parser = argument_parser(__doc__)
    parser.add_argument("before", type=Path, help="the other build's command-line tool")
    parser.add_argument("--cases", type=int, default=300)
    parser.add_argument("--largest", type=int, default=30_000, help="the most nodes")
    parser.add_argument("--patience", type=float, default=1, help="leave out cases that take longer, in seconds")
    options = parser.parse_args()
    tool, ratios, different, compared = Seedwise(options), defaultdict(list), 0, 0
    for number in range(options.cases):
        case = draw_case(tool, options.data, options.largest, 1, number)
        for limit in ("--time-limit", "--memory-limit", "--report"):
            case.options.pop(limit, None)
        commands = [case.words()]
        for words in commands:
            try:
                before, seconds = answer_of(options.before, words, options.patience)
            except subprocess.TimeoutExpired:
                continue
            compared += 1
            if answer_of(tool.binary, words, 60)[0] != before:
                different += 1
                print(f"Case {number} differs: seedwise {shlex.join(words)}", flush=True)
            if words[0] == "solve" and 0 < len(before.get("seeds", ())) <= 100:
                seeds = [word for seed in before["seeds"] for word in ("--seeds", seed)]
                commands.append(["evaluate", *case.problem, *seeds, "--worth", "--simulate", "--runs", "300"])
            if seconds > WORTH_TIMING and options.repeats:
                binaries = [options.before, tool.binary] * options.repeats
                times = [answer_of(binary, words, 60)[1] for binary in binaries]
                ratios[f"{words[0]} {before.get('method', '')}"].append(min(times[1::2]) / min(times[::2]))
    table = Table("Command", "Timed", "Time now / before, geometric mean")
    for name, each in sorted(ratios.items()):
        table.row(name, len(each), statistics.geometric_mean(each))
    print(f"\n{different} of {compared} answers differ.")
    sys.exit(1 if different else 0)


if __name__ == "__main__":
    main()
