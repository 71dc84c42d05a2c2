"""The HTML report, as headless Chromium sees it."""

import html
import json
import re
import shlex
import shutil
import subprocess

import pytest
from pytest import approx

AWKWARD = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "&amp; </svg>",
    "東京タワー",
    "مرحبا",
    "w" * 300,
]

# The report forbids scripts, so it is examined from a page around it.
PROBE = """<!DOCTYPE html><meta charset="utf-8"><pre id="facts"></pre>
<iframe src="report.html" width="%d" height="900" onload="examine(this.contentDocument)"></iframe>
<script>
function examine(page) {
  const all = selector => [...page.querySelectorAll(selector)];
  const box = node => { const r = node.getBoundingClientRect(); return [r.left, r.top, r.right, r.bottom]; };
  facts.textContent = JSON.stringify({
    tags: [...new Set(all("*").map(node => node.localName))],
    attributes: [...new Set(all("*").flatMap(node => node.getAttributeNames()))],
    text: page.body.innerText,
    rows: all("#seeds tr").slice(1).map(row => [...row.cells].map(cell => cell.textContent)),
    tips: all("#network circle").map(node => node.textContent),
    fills: all("#network circle").map(node => page.defaultView.getComputedStyle(node).fill),
    badges: all("#seeds .badge").map(node => page.defaultView.getComputedStyle(node).backgroundColor),
    substitutes: all("#substitutes tr").slice(1).map(row => [...row.cells].map(cell => cell.textContent)),
    heading: page.querySelector("h1").textContent,
    command: page.querySelector("#settings pre").textContent,
    frame: box(page.querySelector("#network svg")),
    discs: all("#network circle").map(box),
    names: all("#network .name").map(box),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
}
</script>"""


@pytest.fixture
def report(cli):
    """Solves, and gives the JSON answer and the facts of the report."""
    browser = shutil.which("chromium") or pytest.skip("Chromium is not installed")

    def solve(*arguments, width=1100):
        answer = cli.json("solve", *arguments, "--report", "report.html")
        (cli.folder / "probe.html").write_text(PROBE % width)
        offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        local = [
            "--no-sandbox",
            "--disable-gpu",
            "--allow-file-access-from-files",
            f"--user-data-dir={cli.folder}/user",
        ]
        command = [browser, "--headless", *offline, *local, "--dump-dom", (cli.folder / "probe.html").as_uri()]
        page = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
        facts = json.loads(html.unescape(re.search(r'<pre id="facts">(.*?)</pre>', page, re.DOTALL)[1]))
        check_page(facts)
        return answer, facts

    return solve


def check_page(facts):
    assert not set(facts["tags"]) & {"script", "img", "link", "iframe", "a"}
    assert not [name for name in facts["attributes"] if name.startswith("on") or name in ("src", "href")]
    assert facts["overflow"] == 0
    left, top, right, bottom = facts["frame"]
    for box in facts["discs"] + facts["names"]:
        assert left - 2 <= box[0] < box[2] <= right + 2
        assert top - 2 <= box[1] < box[3] <= bottom + 2


def test_a_small_tree_is_drawn_whole_and_the_run_can_be_repeated(cli, report, root):
    shutil.copy(root / "examples/org-chart.csv", cli.folder / "it's a chart.csv")
    answer, facts = report("it's a chart.csv", "-k", 3, "--model", "lt", "--activation", "reached.csv", "--explain")
    assert [row[1] for row in facts["rows"]] == answer["seeds"]
    assert sum(float(row[4]) for row in facts["rows"]) == approx(answer["spread"], abs=0.15)
    assert [row[2] for row in facts["substitutes"]] == [role["substitute"] for role in answer["explanation"]["roles"]]
    assert not re.search(r"Rng|Delta|\w_\w", facts["text"])
    assert "Optimal" in facts["text"]
    assert len(facts["discs"]) == len(facts["names"]) == answer["nodes"]

    chances = dict(line.split(",") for line in (cli.folder / "reached.csv").read_text().splitlines()[1:])
    sizes = []
    for tip, fill, box in zip(facts["tips"], facts["fills"], facts["discs"], strict=True):
        if found := re.match(r"(.*): ([\d.]+)% chance of being reached(?: \(seed (\d)\))?", tip):
            assert float(found[2]) == approx(100 * float(chances[found[1]]), abs=0.051)
            assert fill == facts["badges"][int(found[3]) - 1] if found[3] else fill not in facts["badges"]
            sizes.append((float(found[2]), round(box[2] - box[0], 2)))
    assert sorted(sizes) == sorted(sizes, key=lambda size: size[::-1]), "a likelier node is larger"
    assert len(sizes) == answer["nodes"] - 3
    assert len(set(facts["badges"])) == 3

    again = json.loads(cli.run(*shlex.split(facts["command"])[1:]).stdout)
    assert (again["seeds"], again["model"]) == (answer["seeds"], "lt")


def test_labels_stay_text_even_on_a_narrow_screen(cli, report):
    quoted = [label.replace('"', '""') for label in AWKWARD]
    rows = [f'"{label}",t{i},0.{9 - i}' for i, label in enumerate(quoted)]
    (cli.folder / "<b>.csv").write_text("\n".join(["source,target,p", *rows]), encoding="utf-8")
    _, facts = report("<b>.csv", "-k", len(AWKWARD), "--title", AWKWARD[0], width=400)
    assert facts["heading"] == AWKWARD[0]
    assert [row[1] for row in facts["rows"]] == AWKWARD
    assert {f"{label}: seed {rank}" for rank, label in enumerate(AWKWARD, 1)} <= set(facts["tips"])
    assert "seeds for <b>.csv" in facts["text"]


@pytest.mark.parametrize(("kind", "prob"), [("preferential-tree", 0.5), ("power-law", "wc")])
def test_a_large_network_is_drawn_in_part_and_says_so(cli, report, kind, prob):
    answer, facts = report(cli.generate(kind, 20_000), "-k", 60, "--prob", prob, "--gap", 0.2)
    assert f"Only a part is drawn: {len(facts['discs']):,} of 20,000 nodes, around the 60 seeds" in facts["text"]
    assert {f"{seed}: seed {rank}" for rank, seed in enumerate(answer["seeds"][:50], 1)} <= set(facts["tips"])
    assert ("99.9% confidence" in facts["text"]) == (not answer["exact"])
