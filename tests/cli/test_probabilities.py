"""`learn`, `robust`, SIR and attendance, through the command line and Python."""

import pickle
import statistics

import EoN
import networkx as nx
import numpy as np
import pytest

import seedwise


@pytest.fixture
def friends(root):
    return [root / "examples/friends.csv", "--undirected"]


@pytest.fixture
def signups(root):
    return root / "examples/signups-2023.csv"


def test_a_held_out_log_is_predicted(cli, real_data):
    follows, train, test = (real_data / f"logs/twitter-{name}.csv.gz" for name in ("follows", "log-train", "log-test"))
    holdout = cli.json("learn", follows, "--log", train, "--holdout", test)["holdout"]
    assert holdout["log_loss"] <= 0.11 < holdout["constant_log_loss"]
    assert holdout["predicted"] == pytest.approx(holdout["observed"], rel=0.2)


def test_a_single_cascade_needs_no_items(cli, real_data):
    edges, log = (real_data / f"logs/medical-innovation-{name}.csv" for name in ("edges", "log"))
    found = cli.json("learn", edges, "--log", log)
    assert (found["items"], found["adoptions"] + found["outside"]) == (1, 109)


def test_learning_in_one_step_or_two(cli, root, friends, signups):
    cli.run("learn", *friends, "--log", signups, "--output", "learned.csv", "--report", "learned.html")
    assert "association, not cause" in (cli.folder / "learned.html").read_text(encoding="utf-8")
    seeds = ["--seeds", "choir-17,hiking-12"]
    one, two = cli.json("evaluate", *friends, "--log", signups, *seeds), cli.json("evaluate", "learned.csv", *seeds)
    assert one["lower_bound"] < two["spread"] < one["upper_bound"]
    learned = pickle.loads(pickle.dumps(seedwise.learn(root / "examples/friends.csv", signups, undirected=True)))
    assert seedwise.evaluate(learned.network, ["choir-17", "hiking-12"]).spread == one["spread"]


def test_robust_seeds_beat_those_of_any_one_guess(cli, root, friends):
    found = cli.json("robust", *friends, "-k", 3, "--prob", 0.05, "--prob", 0.4, "--report", "page.html")
    assert "<svg" in (cli.folder / "page.html").read_text(encoding="utf-8")
    assert 0.8 < found["worst_share"] == min(row["share"] for row in found["scenarios"]) <= found["share_bound"]
    result = seedwise.robust(root / "examples/friends.csv", 3, prob=[0.05, 0.4], undirected=True)
    assert (pickle.loads(pickle.dumps(result)).seeds, result.worst_share) == (found["seeds"], found["worst_share"])


def test_assumed_probabilities_are_named_in_the_answer(cli, friends):
    assert "learn" in cli.run("solve", *friends, "-k", 2, "--quiet", "--report", "page.html").stdout
    assert "robust" in (cli.folder / "page.html").read_text(encoding="utf-8")
    assert "learn" not in cli.run("solve", *friends, "-k", 2, "--prob", "wc").stdout


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--model sir --prob 0.1", "--recovery"),
        ("--recovery 0.2", "--model sir"),
        ("--rate 0.2", "--model sir"),
        ("--model sir --recovery 0.2 --rate 0.1 --prob 0.1", "--rate"),
        ("--model sir --recovery 0.2 --rate 0.1 --steps 3", "--steps"),
        ("--model sir --recovery 0.2 --prob 0.1 --method dag", "--method"),
        ("--attend 1.5", "--attend"),
        ("--attend 0.5 --method forest", "--method"),
        ("--log LOG --prob 0.1", "--prob"),
        ("--log LOG --model lt", "--log"),
    ],
)
def test_what_cannot_work_is_refused(cli, friends, signups, options, named):
    arguments = [signups if word == "LOG" else word for word in options.split()]
    assert named in cli.error("solve", *friends, "-k", 2, *arguments)


def eon_size(graph, seeds, continuous, rng):
    if continuous:
        return EoN.fast_SIR(graph, 0.15, 0.5, initial_infecteds=seeds, rng=rng)[3][-1]
    rounds = {"trans_time_fxn": lambda *_: rng.geometric(0.15), "rec_time_fxn": lambda _: rng.geometric(0.5) + 0.5}
    return EoN.fast_nonMarkov_SIR(graph, initial_infecteds=seeds, **rounds)[3][-1]


@pytest.mark.parametrize("continuous", [True, False])
@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.les_miserables_graph()], ids=["karate", "lesmis"])
def test_sir_agrees_with_eon(graph, continuous):
    seeds, rng = [max(graph, key=graph.degree)], np.random.default_rng(1)
    sizes = [float(eon_size(graph, seeds, continuous, rng)) for _ in range(3000)]
    error = 4 * statistics.stdev(sizes) / len(sizes) ** 0.5
    ours = seedwise.evaluate(graph, seeds, model="sir", recovery=0.5, **{"rate" if continuous else "prob": 0.15})
    assert ours.lower_bound - error < statistics.mean(sizes) < ours.upper_bound + error
    mean_chance = 0.15 / (0.15 + 0.5) if continuous else 0.15 / (1 - 0.85 * 0.5)
    assert seedwise.evaluate(graph, seeds, prob=mean_chance).lower_bound > ours.upper_bound


def test_sir_on_repeated_contacts_agrees_with_eon(cli, real_data):
    file, graph = real_data / "outbreaks/workplace-contacts.dat", nx.Graph()
    for line in file.read_text().splitlines():
        pair = line.split()[1:3]
        graph.add_edge(*pair, contacts=graph.get_edge_data(*pair, default={"contacts": 0})["contacts"] + 1)
    options = {"initial_infecteds": ["492"], "transmission_weight": "contacts", "rng": np.random.default_rng(1)}
    sizes = [float(EoN.fast_SIR(graph, 0.002, 0.2, **options)[3][-1]) for _ in range(2000)]
    error = 4 * statistics.stdev(sizes) / len(sizes) ** 0.5
    model = ["--undirected", "--model", "sir", "--rate", 0.002, "--recovery", 0.2]
    ours = cli.json("evaluate", file, *model, "--seeds", 492)
    assert ours["lower_bound"] - error < statistics.mean(sizes) < ours["upper_bound"] + error
