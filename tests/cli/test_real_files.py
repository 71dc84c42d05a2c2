"""Files that public tools and data sets wrote, against counts that other programs made."""

import os
import subprocess
import sys

import pytest

# Edges are directed, with no loops or repeats.
COUNTS = {
    "formats/LesMiserables.gexf": (77, 2 * 254),
    "formats/SAMPSON.DAT": (18, 211),
    "formats/SAMPSONL.NET": (18, 211),
    "formats/adj_allVillageRelationships_vilno_1.csv.gz": (843, 2 * 3398),
    "formats/celegansneural.gml": (297, 2359 - 14),
    "formats/dutch-interlocks.dl": (16, 120),
    "formats/foodweb-baydry.konect": (128, 2137),
    "formats/freeman-eies-time1.dl": (48, 695),
    "formats/galFiltered.sif": (330, 359 - 1),
    "formats/igraph-lesmis.graphml": (77, 2 * 254),
    "formats/im-nm-network.txt": (62, 159),
    "formats/karate.gml": (34, 2 * 78),
    "formats/lesmis.net": (77, 2 * 254),
    "formats/miserables.json": (77, 254),
    "formats/myciel4.col": (23, 2 * 71),
    "formats/netrepo-ca-netscience.mtx": (379, 2 * 914),
    "formats/networkx-karate.graphml": (34, 2 * 78),
    "formats/newick-inner-labels.nwk": (55, 54),
    "formats/novel-characters.xlsx": (62, 103),
    "formats/out.opsahl-powergrid": (4941, 2 * 6594),
    "formats/pace19-vc-exact_031.gr": (200, 2 * 813),
    "formats/queen5_5.col": (25, 320),
    "formats/suitesparse-Ragusa16.mtx": (24, 81 - 10),
    "formats/suitesparse-dolphins.mtx": (62, 2 * 159),
    "formats/taxrank.obo": (77, 75),
    "formats/unix.gv": (41, 49),
    "outbreaks/email-Eu-core-wc.csv.gz": (1005, 25571 - 642),
    "outbreaks/email-Eu-core.txt": (1005, 25571 - 642),
    "outbreaks/workplace-contacts.dat": (92, 2 * 755),
    "groups/antelope-valley-0-edges.csv": (500, 1689),
    "groups/antelope-valley-1-edges.csv": (500, 1576),
}
DOUBTS = {
    "formats/SAMPSON.DAT": "--layer",
    "formats/SAMPSONL.NET": "--layer",
    "formats/miserables.json": "--undirected",
    "outbreaks/workplace-contacts.dat": "order",
}


@pytest.mark.parametrize("name", COUNTS)
def test_counts_and_warnings(cli, real_data, name):
    found = cli.json("inspect", real_data / name, "--prob", "wc")
    assert (found["nodes"], found["edges"]) == COUNTS[name]
    warnings = [note["text"] for note in found["notes"] if note["level"] == "warning"]
    assert any(DOUBTS[name] in text for text in warnings) if name in DOUBTS else not warnings


@pytest.mark.parametrize(
    ("edges", "nodes", "column", "sizes"),
    [
        ("outbreaks/email-Eu-core.txt", "email-Eu-core-department-labels.txt", 2, (42, 1, 109)),
        ("outbreaks/workplace-contacts.dat", "workplace-departments.txt", 2, (5, 4, 34)),
        ("groups/antelope-valley-0-edges.csv", "antelope-valley-0-nodes.csv", "region", (13, 2, 211)),
    ],
)
def test_groups(cli, real_data, edges, nodes, column, sizes):
    options = ["--nodes", real_data / "groups" / nodes, "--group", column, "--prob", 0.001, "--gap", 0.5]
    found = [group["size"] for group in cli.json("solve", real_data / edges, "-k", 1, *options)["groups"]]
    assert (len(found), min(found), max(found)) == sizes


@pytest.mark.parametrize("runner", ["run", "python_cases.py"])
def test_inputs_that_are_easy_to_misread(real_data, binary, root, runner):
    script = real_data.parent / "cases" / runner
    if not script.is_file():
        pytest.skip(f"no cases in {script.parent}")
    command = [sys.executable, "-B", script, *([binary] if runner == "run" else [])]
    environment = {**os.environ, "PYTHONPATH": str(root / "build/python")}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
