"""What the page computes, without a browser: pins and bans against enumeration, and commands against the tool."""

import itertools
import json
import random
import shlex
from pathlib import Path

import pytest
from pytest import approx

import seedwise
from seedwise._explore.answers import answer_of
from seedwise._explore.ask import Ask
from seedwise._explore.data import Data, File, NodeTable, node_texts, reading_options
from seedwise._explore.form import CONTROLS, defaults
from seedwise._explore.picture import PALETTE, assign_colours, picture_of
from seedwise._explore.price import price_of
from seedwise._explore.wording import DOWN, UP, figure, in_page_terms
from seedwise._messages import WORDING

pytestmark = pytest.mark.filterwarnings("ignore::seedwise.SeedwiseWarning")


@pytest.fixture(autouse=True)
def _options_are_spelled_as_flags():
    """As in the page's own runs."""
    before = WORDING.set(str)
    yield
    WORDING.reset(before)


def carry_on(seconds, lower, upper):
    pass


def read(path, **values):
    return Data(File(Path(path), Path(path).name), reading_options(defaults(CONTROLS) | values))


def answer(folder, marks, nodes=None, **values):
    form = defaults(CONTROLS) | values
    file = nodes and File(folder / nodes, nodes)
    ask = Ask.of(form, NodeTable(read(folder / "edges.txt", **values), file, node_texts(form), True), marks)
    return answer_of(ask, ask.run(folder, carry_on))


def labels(found):
    return [found.ask.table.data.core.label(node) for node in found.chosen]


@pytest.mark.parametrize("seed", range(12))
def test_pins_and_bans_give_the_best_set_that_keeps_them(cli, seed):
    rng, nodes = random.Random(seed), [f"n{number}" for number in range(8)]
    cli.write("; ".join(f"{rng.choice(nodes[:i])} {nodes[i]} {rng.randint(1, 9) / 10}" for i in range(1, 8)))
    tenths = {node: rng.randint(1, 3) for node in nodes}
    cli.write("id,cost,value; " + "; ".join(f"{n},{tenths[n] / 10},{rng.randint(1, 5)}" for n in nodes), "nodes.csv")
    *pins, ban = rng.sample(nodes, rng.randint(2, 3))
    network = seedwise.read(cli.folder / "edges.txt")
    spreads = {
        frozenset(seeds): seedwise.evaluate(network, seeds, nodes=cli.folder / "nodes.csv").spread
        for size in (1, 2, 3)
        for seeds in itertools.combinations(nodes, size)
        if sum(map(tenths.get, seeds)) <= 6
    }
    best = max(spread for seeds, spread in spreads.items() if seeds >= set(pins) and ban not in seeds)
    limits = {"k": "3", "budget": "0.6", "prob": "file"}
    kept = answer(cli.folder, dict.fromkeys(pins, "pin") | {ban: "ban"}, "nodes.csv", **limits)
    assert kept.result.spread == approx(best) == spreads[frozenset(labels(kept))]
    loss = max(spreads.values()) - best
    price = price_of(kept, answer(cli.folder, {}, "nodes.csv", **limits), carry_on)
    assert price.headline.endswith(f"cost {figure(loss, 3)} in value" if loss > 1e-9 else "cost nothing")


@pytest.mark.parametrize(
    "values",
    [
        {"name": "called", "group": "side", "prob": "trivalency", "steps": "2"},
        {"group": "side", "fair": "yes"},
        {"question": "target", "reach": "50%", "model": "lt"},
        {"question": "curve", "direction": "reverse"},
        {"question": "compare", "k": "", "budget": "12", "model": "sir", "prob": "constant"},
        {"question": "robust", "guesses": "file 0.1"},
        {"question": "block", "k": "2", "direction": "undirected"},
        {"question": "detect", "prob": "normalize"},
    ],
    ids=lambda values: values.get("question", "solve"),
)
def test_the_command_repeats_the_run(cli, values):
    awkward = ["-x", "a,b", "=1+1", "007", "7", 'say ""hi""', "#tag", "2.0", "NA", "id", " padded ", "two\nlines"]
    rng, nodes = random.Random(1), [f'"{label}"' for label in awkward] + [f"n{number}" for number in range(18)]
    pairs = [*itertools.pairwise(nodes), *(rng.sample(nodes, 2) for _ in range(50))]
    cli.write("source,target,p; " + "; ".join(f"{a},{b},0.{rng.randint(1, 3)}" for a, b in pairs))
    rows = (f"{node},{1 + i % 3},{i == 20},{i != 21},@name {i},side {i % 2}" for i, node in enumerate(nodes))
    cli.write("id,cost,seeded,candidate,called,side; " + "; ".join(rows), "nodes.csv")
    marks = {"-x": "source", "a,b": "source", "=1+1": "pin", "NA": "pin", "007": "ban", "id": "ban", "#tag": "ban"}
    found = answer(cli.folder, marks, "nodes.csv", gap="12", **values)
    files = {name: make() for name, make in found.downloads().values()}
    (cli.folder / "pins.csv").write_text(files["pins.csv"])
    repeated = cli.json(*shlex.split(found.ask.command())[1:])
    ours = json.loads(json.dumps(found.result.to_dict()).replace('"own"', '"file"'))
    assert {name: repeated[name] for name in ours.keys() - {"seconds", "notes"}} == {
        name: ours[name] for name in ours.keys() - {"seconds", "notes"}
    }
    assert not {"007", "id", "#tag", "n8", "n9"} & set(labels(found))
    assert values.get("question") == "block" or labels(found)[:2] == ["=1+1", "NA"]
    assert len(picture_of(found, None, carry_on).standings) == 30


def test_limits_that_the_pins_break_are_refused(cli):
    cli.write("a b; b c")
    for limits, way_out in (({"k": "1"}, "How many"), ({"budget": "1.5"}, "Budget"), ({"k": ""}, "no limit")):
        with pytest.raises(seedwise.InputError, match=way_out):
            answer(cli.folder, {"a": "pin", "c": "pin"}, **limits)
    with pytest.raises(seedwise.InputError, match="may not attend"):
        answer(cli.folder, {"a": "pin"}, cli.write("id,attend; a,0.5", "nodes.csv"))


@pytest.mark.parametrize(
    ("lines", "choice", "fault"),
    [
        ("a b 0.5; b a 0.5", "file", ""),
        ("a b 0.5; b a 3", "normalize", "above 1"),
        ("a b 0.5; b a -3", "wc", "-3"),
        ("a b; b a", "wc", ""),
        ("a b; b c", "constant", ""),
    ],
)
def test_the_page_starts_from_probabilities_that_work(cli, lines, choice, fault):
    data = read(cli.folder / cli.write(lines))
    assert (data.first_prob, bool(data.weights_fault)) == (choice, bool(fault))
    assert fault in data.weights_fault


def test_the_page_learns_columns_and_choices_from_the_readers_notes(cli):
    folder = cli.folder
    chart = read(folder / cli.write("name,id,boss,p; Ann,1,,1; Bob,2,1,0.5"))
    assert chart.roles == {"source": "boss", "target": "id", "prob_column": "p"}
    contacts = read(folder / cli.write("a b 0.5; b c 0.5"), direction="reverse")
    assert (contacts.roles, contacts.preview.header) == ({"source": "1", "target": "2", "prob_column": "3"}, None)
    assert read(folder / cli.write("graph [ node [ id 1 ] ]")).preview.rows == []
    wrong = read(folder / cli.write("from,to; a,b"), source="absent")
    assert "absent" in wrong.error
    assert wrong.preview.columns == ["from", "to"]
    layers = read(folder / cli.write('*Vertices 2; *Arcs :1 "likes"; 1 2; *Arcs :2 "owes"; 2 1'))
    assert layers.offers("layer") == ["likes", "owes"]


def test_seeds_keep_their_colours_and_share_none_while_there_are_enough():
    many = assign_colours(list(range(25)), {})
    few = assign_colours([10, 0, 3, 99], many)
    assert (few[10], few[3]) == (many[10], many[3])
    assert len(set(few.values())) == 4
    assert set(many.values()) == set(PALETTE)


def test_bounds_are_rounded_outward_and_options_are_named_as_controls():
    assert [figure(1234567.89, 4, DOWN), figure(0.99999, 3, DOWN), figure(20.01, 3, UP), figure(0)] == [
        "1,234,567",
        "0.999",
        "20.1",
        "0",
    ]
    assert in_page_terms('"--undirected" is odd. Use --undirected, or --prob wc.') == (
        '"--undirected" is odd. Use “Both ways”, or “Probability: 1 / in-degree”.'
    )
