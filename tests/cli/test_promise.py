"""Answers and limits on inputs that are too large for an oracle."""

import resource
import subprocess
import sys

import pytest


def test_a_first_round_of_two_huge_samples_is_not_the_answer(cli):
    problem = [cli.generate("power-law", 600_000, "-m", 1_200_000), "--prob", 0.5]
    answer = cli.json("solve", *problem, "-k", 5)
    assert answer["status"] == "within_gap"
    assert answer["spread"] == pytest.approx(204_000, rel=0.05)


def test_a_spread_that_was_not_estimated_is_shown_as_a_bound(cli):
    file = cli.generate("power-law", 2000)
    assert "at least 5 of" in cli.run("solve", file, "-k", 5, "--time-limit", 0).stdout


@pytest.mark.parametrize("method", ["forest", "greedy"])
def test_a_long_deadline_gives_way_to_the_time_limit(cli, method):
    problem = [cli.generate("path", 200_000), "--prob", 0.9999, "--steps", 60_000]
    answer = cli.json("solve", *problem, "-k", 5, "--time-limit", 0.2, "--method", method)
    truth = cli.json("evaluate", *problem, "--seeds", ",".join(answer["seeds"]), "--worth")
    assert (answer["status"], len(answer["seeds"]), len(truth["worth"])) == ("time_limit", 5, 5)
    assert answer["lower_bound"] <= truth["spread"] * (1 + 1e-9) <= answer["upper_bound"]


def test_a_deadline_too_long_for_the_time_limit_is_sampled(cli):
    problem = [cli.generate("path", 30_000), "--prob", 0.9999, "--steps", 10_000]
    assert cli.json("solve", *problem, "-k", 5, "--time-limit", 1)["method"] == "sampling"


@pytest.mark.parametrize("kind", ["star", "preferential-tree", "random-tree"])
def test_a_curve_changes_few_seeds_at_a_time_among_ties(cli, kind):
    points = cli.json("curve", cli.generate(kind, 50_000), "-k", 5000, "--prob", 0.5)["points"]
    assert sum(len(point["removed"]) for point in points) < 4 * len(points)
    assert points[-1]["spread"] == pytest.approx(cli.json("solve", f"{kind}.txt", "-k", 5000, "--prob", 0.5)["spread"])


def test_a_forest_curve_gives_way_to_the_time_limit(cli):
    answer = cli.json("curve", cli.generate("path", 100_000), "-k", 20_000, "--prob", 0.9, "--time-limit", 0.5)
    assert (answer["status"], len(answer["points"])) == ("time_limit", 20_000)


def test_a_forest_gives_way_to_the_memory_limit_or_is_refused(cli):
    question = ["solve", cli.generate("path", 300_000), "-k", 3000, "--prob", 0.9999, "--memory-limit"]
    answer = cli.json(*question, "45M")
    assert (answer["status"], len(answer["seeds"])) == ("memory_limit", 3000)
    assert "--memory-limit is too small" in cli.error(*question, "5M")


@pytest.mark.parametrize("megabytes", [60, 150, 400])
def test_sampling_answers_under_a_limit_on_address_space(cli, megabytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    file = cli.generate("power-law", 20_000)
    answer = cli.json("solve", file, "-k", 20, "--prob", 0.2, "--gap", 0, "--threads", 4, preexec_fn=limit)
    assert answer["status"] in ("memory_limit", "bound_stalled")
    assert answer["lower_bound"] >= len(answer["seeds"]) == 20


def test_a_small_part_of_the_sweep_is_clean(root, binary, tmp_path):
    options = ["--seedwise", binary, "--work", tmp_path, "--data", tmp_path, "--largest", 3000, "--seconds", 0.5]
    command = [sys.executable, root / "bench/sweep.py", *map(str, options), "--cases", "120", "--answers-only"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def test_few_seeds_among_cliques_meet_the_gap(cli, real_data):
    assert cli.json("solve", real_data / "social/ca-GrQc.txt", "-k", 4, "--prob", 0.05)["status"] == "within_gap"


def test_an_undirected_tree_is_solved_exactly_and_a_deadline_says_that_it_samples(cli):
    problem = [cli.generate("random-tree", 300), "--undirected", "--prob", 0.6]
    answer = cli.json("solve", *problem, "-k", 5)
    assert (answer["status"], answer["method"], answer["structure"]) == ("optimal", "forest", "cyclic")
    assert answer["tree"]
    assert cli.json("inspect", *problem)["tree"]
    late = cli.json("solve", *problem, "-k", 5, "--steps", 3)
    assert late["method"] == "sampling"
    assert "This is a tree" in str(late["notes"])
