"""Looks for false or empty answers and broken limits, on cases drawn at random.

Each answer is held against `evaluate`, its status against its gap, and its time and memory against its limits.
Prints each fault with its command, and ends with 1 if there was any. `--first N --cases 1` repeats a case.
"""

import json
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from harness import Json, Seedwise, argument_parser
from sweep_cases import Case, draw_case

SECONDS_LATE = 1.0
MEMORY_SLACK = 1.15
ROUNDING = 1 + 1e-9
# An estimate is shown only if its standard error is at most 15%.
ESTIMATE_SLACK = 2.0
# Greedy alone proves 1 - 1/e of its samples' best, so a wider gap is noise, which more samples would narrow.
WIDEST_STALL = 0.45
ENDED = {"time_limit", "memory_limit", "interrupted"}


@dataclass
class Outcome:
    """How a command ended."""

    status: int
    answer: Json
    messages: str
    seconds: float
    peak_bytes: int


def peak_of(process: int) -> int:
    """From the process itself, since `getrusage` would count this script's memory too."""
    try:
        found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    except OSError:
        return 0
    return int(found[1]) * 1024 if found else 0


def run(tool: Seedwise, case: Case) -> Outcome:
    """Presses Ctrl-C if the case says so, and ends a command that hangs."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as messages:
        start, peak, due = time.monotonic(), 0, case.interrupt_after
        process = subprocess.Popen([tool.binary, *case.words(), "--json"], stdout=out, stderr=messages)
        while process.poll() is None:
            peak = max(peak, peak_of(process.pid))
            if due is not None and time.monotonic() - start > due:
                due = None
                process.send_signal(signal.SIGINT)
            if time.monotonic() - start > 60:
                process.kill()
            time.sleep(0.003)
        seconds = time.monotonic() - start
        out.seek(0)
        messages.seek(0)
        answer = json.loads(out.read() or "{}") if process.returncode >= 0 else {}
        return Outcome(process.returncode, answer, messages.read(), seconds, peak)


def limit_faults(case: Case, outcome: Outcome) -> Iterator[str]:
    """Reading cannot be cut short, so the second starts when it is over."""
    due = case.interrupt_after or float(case.options["--time-limit"])
    late = outcome.seconds - max(due, outcome.answer["seconds"]["read"])
    if late > SECONDS_LATE:
        yield f"{late:.1f} s late"
    limit = int(case.options.get("--memory-limit", "0M")[:-1]) << 20
    if limit and outcome.peak_bytes > MEMORY_SLACK * limit:
        yield f"took {outcome.peak_bytes >> 20} MB"


def status_faults(case: Case, answer: Json) -> Iterator[str]:
    """A status claims a gap, or that more work would not help."""
    status, gap = answer["status"], max(answer["gap"], answer["added_gap"])
    asked = max(float(case.options.get("--gap", 1e-6 if answer["method"] == "forest" else 0.05)), 1e-9)
    if status == "optimal" and (gap > 1e-9 or not answer["certain"]):
        yield f"optimal at a gap of {gap}"
    if status == "within_gap" and gap > asked and "--reach" not in case.options:
        yield f"within_gap at a gap of {gap}"
    if status == "bound_stalled" and (gap <= asked or answer["gap"] > WIDEST_STALL):
        yield f"stalled at a gap of {gap}"
    if answer["certain"] != (answer["confidence"] == 1):
        yield "its certainty and its confidence disagree"


def spread_faults(tool: Seedwise, case: Case, seeds: list[str], claim: Json) -> Iterator[str]:
    """Holds the bounds and the spread that are claimed for some seeds against an evaluation of them."""
    if len(set(seeds)) < len(seeds) or len(seeds) > int(case.options.get("-k", len(seeds))):
        yield f"{len(seeds)} seeds, of which {len(set(seeds))} are distinct"
    if not claim["lower_bound"] <= claim["spread"] <= claim["upper_bound"]:
        yield "the spread is outside its own bounds"
    if not seeds:
        return
    file = tool.work / "sweep-seeds.csv"
    file.write_text("id\n" + "".join('"' + seed.replace('"', '""') + '"\n' for seed in seeds))
    limits = ["--delta", 1e-6, "--precision", 0.03, "--time-limit", 3]
    truth = tool.run("evaluate", *case.problem, "--seeds-file", file, *limits)
    low, high = truth["lower_bound"] / ROUNDING, truth["upper_bound"] * ROUNDING
    found = f"where evaluate finds {low:.9g} to {high:.9g}"
    if claim["lower_bound"] > high or claim["upper_bound"] < low:
        yield f"bounds of {claim['lower_bound']:.9g} and {claim['upper_bound']:.9g}, {found}"
    if claim["exact"] and not low <= claim["spread"] <= high:
        yield f"an exact spread of {claim['spread']:.12g}, {found}"
    estimated = claim["spread"] > claim["lower_bound"] or claim["status"] not in ENDED
    if estimated and not low / ESTIMATE_SLACK <= claim["spread"] <= high * ESTIMATE_SLACK:
        yield f"a spread of {claim['spread']:.6g}, {found}"


def blocking_faults(tool: Seedwise, case: Case, answer: Json) -> Iterator[str]:
    """Holds the bounds on the outbreak against an evaluation of the blocked nodes."""
    if not answer["blocked"]:
        return
    file = tool.work / "sweep-seeds.csv"
    file.write_text("id\n" + "".join('"' + node.replace('"', '""') + '"\n' for node in answer["blocked"]))
    truth = tool.run("evaluate", *case.problem, "--blocked-file", file, "--delta", 1e-6, "--time-limit", 2)
    low, high = max(answer["lower_bound"], answer["least_spread"]), answer["upper_bound"]
    if low > truth["upper_bound"] * ROUNDING or high * ROUNDING < truth["lower_bound"]:
        yield f"bounds of {low:.9g} and {high:.9g}, where evaluate finds {truth['spread']:.9g}"


def answer_faults(tool: Seedwise, case: Case, answer: Json) -> Iterator[str]:
    """By the kind of question."""
    if case.command == "compare":
        for rival in answer["contenders"]:
            if rival["allowed"] and rival["lower_bound"] > answer["upper_bound"] * ROUNDING:
                yield f"{rival['name']} passes the upper bound"
        return
    if case.command == "robust":  # The first guess is the problem's own.
        yield from spread_faults(tool, case, answer["seeds"], answer | answer["scenarios"][0] | {"exact": False})
        return
    if case.command == "block":
        yield from blocking_faults(tool, case, answer)
        return
    if case.command == "learn":
        if not 0 < answer["constant"] < 1 or answer["explained"] > answer["adoptions"]:
            yield f"a constant of {answer['constant']}, and {answer['explained']} adoptions explained"
        return
    if case.command == "detect":
        if not answer["lower_bound"] <= answer["chance"] <= answer["upper_bound"] <= 1:
            yield "the chance is outside its own bounds"
        return
    if "--fair" not in case.options:
        yield from status_faults(case, answer)
    elif (
        answer["least_share"]
        > min(row["upper_bound"] / row["size"] for row in answer["groups"] if row["size"]) * ROUNDING
    ):
        yield "the least share is above a group's interval"
    if case.command == "solve":
        if answer["cost"] > float(case.options.get("--budget", "inf")) * (1 + 1e-11):
            yield f"costs {answer['cost']}"
        yield from spread_faults(tool, case, answer["seeds"], answer)
        return
    seeds: set[str] = set()
    for point in answer["points"]:
        if not seeds.issuperset(point["removed"]) or not seeds.isdisjoint(point["added"]):
            yield f"the change at k = {point['k']} does not fit the seeds before"
        seeds.difference_update(point["removed"])
        seeds.update(point["added"])
        if point["k"] in (len(answer["points"]) // 3, len(answer["points"])):
            yield from spread_faults(tool, case, sorted(seeds), answer | point)


def refusal_faults(tool: Seedwise, case: Case, outcome: Outcome) -> Iterator[str]:
    """Only a limit that is too small and a target that is too far may be refused."""
    error = outcome.messages[outcome.messages.rfind("error: ") :].strip()
    if outcome.status == 2 and (advice := re.search(r"Ask for at most (\S+?)[,.]?(\s|$)", error)):
        again = run(tool, replace(case, options=case.options | {"--reach": advice[1]}))
        if again.status == 2 and "--memory-limit" not in again.messages:
            yield f"the advised target {advice[1]} is refused"
    elif (outcome.status, "--memory-limit is too small" in error or "Raise --memory-limit" in error) != (
        2,
        True,
    ) and outcome.status != 130:
        yield f"ended with {outcome.status}: {error}"


def main() -> None:
    """Runs the cases."""
    parser = argument_parser(__doc__)
    parser.add_argument("--cases", type=int, default=300)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--largest", type=int, default=1_000_000, help="the most nodes")
    parser.add_argument("--seconds", type=float, default=3, help="the longest time limit")
    parser.add_argument("--answers-only", action="store_true", help="check neither time nor memory")
    options = parser.parse_args()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # In a background job, the tool would ignore Ctrl-C.
    tool, endings = Seedwise(options), Counter[str]()
    for number in range(options.first, options.first + options.cases):
        case = draw_case(tool, options.data, options.largest, options.seconds, number)
        if not options.only.search(shlex.join(case.words())):
            continue
        outcome = run(tool, case)
        if outcome.answer:
            faults = list(answer_faults(tool, case, outcome.answer))
            faults += [] if options.answers_only else limit_faults(case, outcome)
        else:
            faults = list(refusal_faults(tool, case, outcome))
        endings[outcome.answer.get("status", "no answer")] += 1
        endings["faulty"] += bool(faults)
        if faults:
            print(f"Case {number}: {'; '.join(faults[:3])}\n  seedwise {shlex.join(case.words())}", flush=True)
    print(", ".join(f"{count} {ending}" for ending, count in endings.most_common()))
    sys.exit(1 if endings["faulty"] else 0)


if __name__ == "__main__":
    main()
