"""Results, and how calls behave among threads, processes and signals."""

import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading

import matplotlib.figure
import networkx as nx
import numpy as np
import pytest
from pytest import approx

import seedwise

pytestmark = pytest.mark.filterwarnings("error::seedwise.SeedwiseWarning")

STARS = [("<h>", leaf, 0.5) for leaf in "abcd"] + [("x", "y", 0.5)]
KARATE = nx.karate_club_graph()
ENDLESS = {"graph": KARATE, "seeds": [0], "prob": 0.2, "precision": 1e-8, "time_limit": 60}


@pytest.mark.parametrize(
    ("command", "flags", "options"),
    [
        ("solve", "-k 4 --rng 3 --gap 0.1 --delta 0.01", {"k": 4, "rng": 3, "gap": 0.1, "delta": 0.01}),
        ("evaluate", "--seeds 1,2 --runs 500", {"seeds": ["1", "2"], "runs": 500}),
        ("inspect", "--model lt", {"model": "lt"}),
    ],
)
def test_fields_are_those_of_the_json(cli, command, flags, options):
    file = cli.generate("power-law", 300)
    expected = cli.json(command, file, "--prob", "wc", *flags.split())
    result = getattr(seedwise, command)(cli.folder / file, prob="wc", **options)
    found = result.to_dict()
    assert found.pop("seconds").keys() == expected.pop("seconds").keys()
    for name in ("notes", "obstacles"):  # These spell options differently.
        assert len(found.pop(name, ())) == len(expected.pop(name, ()))
    assert {name: getattr(result, name) for name in expected} == expected
    assert found.keys() - expected.keys() <= {"activation"}


def test_an_array_gives_the_answer_of_its_file(cli):
    path = cli.folder / cli.generate("power-law", 300)
    from_file, from_array = (seedwise.solve(graph, 3, prob="trivalency") for graph in (path, np.loadtxt(path, int)))
    assert (from_file.seeds, from_file.spread) == (list(map(str, from_array.seeds)), from_array.spread)


def test_printing():
    result = seedwise.solve(STARS, k=2)
    assert re.search(r"1 +3\.0+ +<h>\n.*4\.5 of 7 nodes.*Optimal", repr(result), re.DOTALL)
    assert ">&lt;h&gt;</td>" in result._repr_html_()
    assert "Optimal" in repr(seedwise.solve(STARS, k=0))
    many = seedwise.solve([(node, node + 1, 0.5) for node in range(99)], k=99)
    assert "and 79 more" in repr(many)
    assert "and 79 more" in many._repr_html_()
    assert "3 of 7 nodes" in repr(seedwise.evaluate(STARS, ["<h>"]))
    assert "out-forest" in repr(seedwise.inspect(STARS))


@pytest.mark.parametrize("command", ["solve", "curve", "compare"])
def test_questions_match_the_command_line_and_survive_pickling(cli, root, command):
    file, costs = root / "examples/org-chart.csv", root / "examples/org-chart-costs.csv"
    expected = cli.json(command, file, "--nodes", costs, "-k", 3, "--budget", 12, "--steps", 2)
    result = pickle.loads(pickle.dumps(getattr(seedwise, command)(file, 3, nodes=costs, budget=12, steps=2)))
    varying = dict.fromkeys(["seconds", "notes"])
    assert result.to_dict() | varying == expected | varying
    assert "within 2 rounds" in repr(result)
    assert "<dt>Budget</dt><dd>12</dd><dt>Deadline</dt><dd>2 rounds</dd>" in result.to_html()
    assert result.to_pandas().to_dict("list") == result.to_polars().to_dict(as_series=False)
    assert "Proven limit" in result.plot(matplotlib.figure.Figure().subplots()).lines[-1].get_label()


def test_questions_keep_the_callers_nodes():
    edges = [(0, 1, 0.9), (0, 2, 0.9), (1, 3, 1.0), (2, 4, 1.0)]
    curve = seedwise.curve(edges, 2, nodes={"value": {0: 0}})
    assert (curve.seeds(1), sorted(curve.seeds(2))) == ([0], [1, 2])
    assert seedwise.compare(edges, 1, seeds={"mine": [1]}).contenders[-1][:4] == ("mine", [1], 1, 2)
    assert seedwise.evaluate(edges, [1, 3], worth=True).worth == [(1, 1, 1, 1), (3, 0, 0, 0)]
    with pytest.warns(seedwise.SeedwiseWarning, match="no cost for 4 of the candidates"):
        cheapest = seedwise.solve(edges, reach="80%", nodes={"cost": {0: 7.5}})
    assert (sorted(cheapest.seeds), cheapest.cost, cheapest.least_cost) == ([1, 2], 2, 2)
    with pytest.raises(seedwise.InputError, match='reach: "most"'):
        seedwise.solve(edges, reach="most")
    with pytest.raises(TypeError, match="reach"):
        seedwise.curve(edges, 2, reach=3)


def test_tables_and_plot():
    result = seedwise.solve(STARS, k=2)
    table = {"id": ["<h>", "x"], "gain": [3, 1.5], "spread": [3, 4.5]}
    assert result.to_pandas().to_dict("list") == result.to_polars().to_dict(as_series=False) == table
    curve, limit = result.plot(matplotlib.figure.Figure().subplots()).lines
    assert (list(curve.get_ydata()), limit.get_ydata()[0]) == ([0, 3, 4.5], approx(4.5))
    reach = seedwise.evaluate(STARS, ["x"], activation=True)
    assert reach.activation == dict.fromkeys(["<h>", *"abcd"], 0) | {"x": 1, "y": 0.5}
    assert reach.to_pandas()["probability"].sum() == 1.5


def test_the_report_holds_a_call_that_repeats_the_run(tmp_path):
    result = seedwise.solve(KARATE, k=2, prob=0.1, rng=7, nodes={"seeded": [3]})
    page = result.to_html(tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == page
    call = re.search("<pre>(.*)</pre>", page)[1].replace("&#39;", "'")
    again = eval(call, {"seedwise": seedwise, "graph": KARATE, "nodes": {"seeded": [3]}})
    assert (again.seeds, again.spread) == (result.seeds, result.spread)


def test_everything_pickles(tmp_path):
    path = tmp_path / "edges.txt"
    path.write_text("a b 0.5\nb c 0.5\n")
    for graph in (STARS, path):
        network = pickle.loads(pickle.dumps(seedwise.Network(graph)))
        solution = seedwise.solve(network, k=1)
        for result in (seedwise.inspect(network), seedwise.evaluate(network, solution.seeds), solution):
            restored = pickle.loads(pickle.dumps(result))
            assert (restored, repr(restored)) == (result, repr(result))
        assert restored.to_html() == solution.to_html()
    path.write_text("something else")
    with pytest.raises(seedwise.InputError, match="has changed"):
        pickle.loads(pickle.dumps(solution)).to_html()


def test_the_librarys_warnings_are_python_warnings():
    with pytest.warns(seedwise.SeedwiseWarning, match="k is 9"):
        result = seedwise.solve(STARS, k=9)
    assert any(note.level == "warning" for note in result.notes)


@pytest.mark.parametrize("seeds", ["abc", ["q"], [["a"]], 3])
def test_bad_seeds(seeds):
    with pytest.raises(seedwise.InputError, match="seed"):
        seedwise.evaluate(STARS, seeds)


class Interrupter:
    """Stands in for standard error. Once the bar is drawn, another thread sends Ctrl-C, for which it needs the GIL."""

    def __init__(self):
        self.shown = ""

    def write(self, text):
        if not self.shown:
            threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
        self.shown += text

    def flush(self):
        pass


def test_the_bar_shows_and_ctrl_c_raises_with_the_answer_so_far(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Interrupter())
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            seedwise.evaluate(**ENDLESS, progress=True)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert caught.value.result.status == "interrupted"
    assert caught.value.result.lower_bound > 1
    assert re.fullmatch(r"(\r\[[#.]+\] .*gap.*)+\r +\r", screen.shown)


def test_the_gil_is_released_and_another_signals_exception_gets_out():
    def give_up(*_):
        raise TimeoutError

    handler = signal.signal(signal.SIGUSR1, give_up)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGUSR1)).start()
    try:
        with pytest.raises(TimeoutError) as caught:
            seedwise.evaluate(**ENDLESS)
    finally:
        signal.signal(signal.SIGUSR1, handler)
    assert caught.traceback[-2].name == "unless_failed", "raised during the run, not after its time limit"


def test_forked_workers_after_the_parent_has_used_threads():
    network = seedwise.Network(KARATE)
    options = {"k": 3, "prob": 0.1, "threads": 3}
    expected = seedwise.solve(network, **options)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = [pool.apply_async(seedwise.solve, (network,), options) for _ in range(2)]
        assert [result.get(60).seeds for result in results] == [expected.seeds] * 2


def test_only_numpy_is_imported_and_the_package_docstring_is_true():
    optional = {"networkx", "igraph", "pandas", "polars", "scipy", "matplotlib"}
    code = (
        "import doctest, sys, seedwise\n"
        "assert doctest.testmod(seedwise)[:2] == (0, 3)\n"
        f"assert not {optional} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], cwd=os.path.dirname(seedwise.__path__[0]), check=True)
