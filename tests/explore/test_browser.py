"""The page, driven as a user would. The fixture `browse` also checks that no request leaves the machine."""

import csv
import html
import json
import os
import re
import shutil
import signal
import subprocess

import pytest
from pytest import approx

HOSTILE = [
    "<script>pwned=1</script>",
    '"><img src=x onerror="window.pwned=1">',
    "=HYPERLINK(A1)",
    "$$\\frac{a}{b}$$",
    "{{ 7*7 }} {% raw %}",
    "@standing $x @{x}{safe}",
    "'; touch pwned #",
    "東京タワー",
]


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    return path


def read_csv(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def seeds_shown(page):
    return page.texts(".seeds button")


def repeat(page, binary, *files):
    """Runs the downloaded command beside these files, and gives its JSON."""
    for file in files:
        shutil.copy(file, page.downloads)
    path = f"{binary.parent}{os.pathsep}{os.environ['PATH']}"
    command = ["sh", page.download("command", "repeat.sh"), "--json"]
    return json.loads(subprocess.check_output(command, cwd=page.downloads, env={"PATH": path}))


def test_from_upload_to_download_with_hostile_labels(browse, binary, tmp_path):
    """Each hostile label is the centre of a star, of 8 leaves down to 1, and each leaf is reached half the time."""
    stars = [(hub, f"leaf {number}.{leaf}") for number, hub in enumerate(HOSTILE) for leaf in range(8 - number)]
    rows = [("target", "source", "<b>note</b>"), *((hub, leaf, hub) for hub, leaf in stars)]
    edges = write_csv(tmp_path / "-<img src=x>$(touch pwned){{7*7}}'.csv", rows)
    page = browse()
    page.upload(edges)
    assert 'from column "source" to column "target"' in page.text("#reading")

    # The header has the columns the wrong way round.
    page.show("data")
    assert page.texts(".preview td")[:2] == [HOSTILE[0], "leaf 0.0"]
    page.click("[data-action=source][data-value=target]")
    assert 'from column "target" to column "source"' in page.text("#reading")
    page.show("network")
    page.set(k=8)
    assert seeds_shown(page) == HOSTILE
    assert page.text(".big b") == "26"
    assert page.text(".verdict") == "Proven optimal"
    colours = dict(zip(page.column("nodes", "title"), page.column("nodes", "paint"), strict=True))
    assert len({(hub, colours[leaf]) for hub, leaf in stars}) == len({colours[leaf] for _, leaf in stars}) == 8

    for label in HOSTILE:
        page.pointer_at(label).perform()
        page.wait(lambda label=label: label in page.deep(".bk-tooltip-row-value"))
    page.pointer_at("leaf 1.0").perform()
    page.wait(lambda: f"Reached 50% of the time, mainly from {HOSTILE[1]}" in page.deep(".bk-tooltip-row-value"))

    page.set(k=3)
    page.pointer_at(HOSTILE[1]).click().perform()
    page.wait(lambda: page.texts("#card h3") == [HOSTILE[1]])
    page.click("#card [data-action=ban]")
    assert "cost 1 node" in page.text("#price")  # The fourth star takes the second's place.
    page.find(HOSTILE[6])
    page.click("#card [data-action=pin]")
    assert seeds_shown(page) == [HOSTILE[6], HOSTILE[0], HOSTILE[2]]
    assert "cost 2.5 nodes" in page.text("#price")

    assert page.deep("img, iframe, body b b, mjx-container") == []
    assert page.script("return [window.pwned, document.title]") == [None, "seedwise"]
    page.load()
    assert "cost 2.5 nodes" in page.text("#price")

    seeds = page.download("seeds", "seeds.csv")
    assert [row["id"] for row in read_csv(seeds)] == [HOSTILE[6], HOSTILE[0], f"'{HOSTILE[2]}"]
    page.show("export")
    page.all("#title")[0].send_keys("<script>Our plan")
    report = page.download("report", "report.html").read_text()
    assert HOSTILE[0] in html.unescape(report)
    assert "<script" not in report and "<img" not in report
    assert "<h1><script>Our plan</h1>" in html.unescape(report)
    assert "--nodes pins.csv" in report
    page.download("pins", "pins.csv")
    repeated = repeat(page, binary, edges)
    assert (repeated["seeds"], repeated["spread"]) == ([HOSTILE[0], HOSTILE[2]], approx(11))
    assert not (page.downloads / "pwned").exists()


def test_every_question_shows_what_its_command_finds(browse, binary, root):
    files = [root / "examples/friends.csv", root / "examples/friends-members.csv"]
    page = browse(files[0])
    page.set(gap=20, direction="undirected", k=3)
    page.show("data")
    page.click("[data-action=prob_column][data-value=messages]")
    assert "above 1. So “Probability” was set to" in page.text("#warnings")
    page.show("network")
    page.upload(files[1], "nodes")
    whole, up = page.scales()
    assert whole == approx(up)
    assert len(page.column("names", "text")) <= 3
    page.zoom_in()
    page.wait(lambda: page.scales()[0] > 1.5 * whole and len(page.column("names", "text")) > 3)
    page.click("#fit")
    page.wait(lambda: page.scales()[0] == approx(whole))

    page.find("chess-4")
    page.click("#card [data-action=ban]")
    page.download("pins", "pins.csv")
    for values, find in [
        ({"model": "lt", "prob": "wc"}, lambda answer: answer["seeds"]),
        ({"question": "target", "reach": "40%"}, lambda answer: answer["seeds"]),
        ({"question": "compare", "model": "sir", "prob": "constant"}, lambda answer: answer["contenders"][0]["seeds"]),
        ({"question": "detect", "model": "ic"}, lambda answer: answer["sensors"]),
        ({"question": "robust"}, lambda answer: answer["seeds"]),
        ({"question": "block"}, lambda answer: answer["blocked"]),
    ]:
        page.set(**values)
        assert seeds_shown(page) == find(repeat(page, binary, *files)) != [], values
        assert "chess-4" not in seeds_shown(page)
        assert page.text("#price")
    page.set(question="curve")
    assert page.column("bounds", "lower") == [point["spread"] for point in repeat(page, binary)["points"]]


def test_a_workbook_is_put_right_by_clicking(browse, tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.title = "About"
    book.active.append(["Our survey"])
    sheet = book.create_sheet("Ties")
    for row in [
        ("Wave", "Asked", "Named", "Trust"),
        (1, "ann", "bob", 0.5),
        (1, "cat", "bob", 0.25),
        (2, "bob", "dan", 0.5),
    ]:
        sheet.append(row)
    book.save(tmp_path / "survey.xlsx")
    page = browse()
    page.drop(tmp_path / "survey.xlsx")
    page.show("data")
    page.set(sheet="Ties", k=1)
    for role, column in (("source", "Asked"), ("target", "Named"), ("prob_column", "Trust")):
        page.click(f"[data-action={role}][data-value={column}]")
    assert (seeds_shown(page), page.text(".big b")) == (["ann"], "1.75")
    page.set(direction="reverse")
    assert page.texts(".roles [aria-pressed=true]") == ["From", "To", "Weight"]
    assert (seeds_shown(page), page.text(".big b")) == (["dan"], "1.875")

    page.upload(write_csv(tmp_path / "costs.csv", [("id", "cost"), ("dan", 9), ("nobody", 1)]), "nodes")
    assert re.search(r'costs.csv:3: .*"nobody"', page.text("#answer .error"))
    assert page.all("#downloads button") == []
    page.upload(
        write_csv(tmp_path / "fees.csv", [("id", "cost", "called"), ("dan", 9, ""), ("bob", 2, "Bob")]), "nodes"
    )
    page.set(name="called", budget=5)
    assert (seeds_shown(page), page.text(".big b")) == (["Bob bob"], "1.75")
    page.set(k="many")
    assert "whole number" in page.text("#answer .error")


def test_a_long_run_shows_its_bounds_and_can_be_stopped(browse, cli):
    """Large cascades and a gap of 0 keep it sampling for many seconds."""
    page = browse(cli.folder / cli.generate("power-law", 20_000))
    assert "1,500 of 20,000 nodes" in page.text("#caption")
    page.set(k=20, gap=0, prob="constant", chance=0.2, settle=False)
    page.wait(lambda: page.all("body.stale.chart") and page.column("bounds", "upper") and page.text("#bounds"))
    page.find("19999", settle=False)  # The page answers while the solver runs.
    page.wait(lambda: page.texts("#card h3") == ["19999"])
    page.click("#stop")
    assert "You stopped the run" in page.text("#answer")
    assert len(seeds_shown(page)) == 20

    page.set(k=21, settle=False)
    page.wait(lambda: page.all("body.stale.slow"))
    page.server.process.send_signal(signal.SIGINT)
    assert page.server.process.wait(120) == 0
    page.wait(lambda: "has ended" in page.text("#alert"))
