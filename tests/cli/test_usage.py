"""Help, bad usage and outputs that cannot be written."""

import os
import re

import pytest

needs_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")


def test_version_is_the_projects(cli, root):
    version = re.search(r"project\(seedwise VERSION (\S+)", (root / "CMakeLists.txt").read_text())[1]
    assert cli.run("--version").stdout == f"seedwise {version}\n"


def test_every_command_has_examples_and_every_option_is_in_the_manual(cli, root):
    manual = (root / "docs/command-line.md").read_text()
    commands = re.findall(r"^  (\w+)  ", cli.run("--help").stdout, re.MULTILINE)
    assert {"solve", "evaluate", "inspect", "generate"} <= set(commands)
    for command in commands:
        text = cli.run(command, "--help").stdout
        assert f"Examples:\n  seedwise {command} " in text
        assert [option for option in re.findall(r"--[a-z-]+", text) if f"`{option}" not in manual] == []


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("", "command is missing"),
        ("slove edges.txt", '"slove"'),
        ("solve edges.txt", "-k"),
        ("solve -k 1", "FILE"),
        ("solve absent.txt -k 1", "absent.txt"),
        ("solve edges.txt more.txt -k 1", "more.txt"),
        ("solve edges.txt -k -1", '-k: "-1"'),
        ("solve edges.txt -k 1.5", '-k: "1.5"'),
        ("solve edges.txt -k 99999999999999999999", "-k"),
        ("solve edges.txt -k 1 -k 2", "more than once"),
        ("solve edges.txt -k 1 --gap 5%", "--gap"),
        ("solve edges.txt -k 1 --gap nan", "--gap"),
        ("solve edges.txt -k 1 --gap 1", "--gap"),
        ("solve edges.txt -k 1 --delta 0", "--delta"),
        ("solve edges.txt -k 1 --time-limit -1", "--time-limit"),
        ("solve edges.txt -k 1 --memory-limit lots", "--memory-limit"),
        ("solve edges.txt -k 1 --memory-limit 0", "--memory-limit"),
        ("solve edges.txt -k 1 --threads 4294967297", "--threads"),
        ("solve edges.txt -k 1 --model seir", "--model ic, lt or sir"),
        ("solve edges.txt -k 1 --method magic", "exhaustive"),
        ("solve edges.txt -k 1 --prob 2", "--prob"),
        ("solve edges.txt -k 1 --format nonesuch", "nonesuch"),
        ("solve edges.txt -k 1 --reverse=false", "reverse"),
        ("solve edges.txt -k 1 --runs 5", "--runs"),
        ("solve edges.txt -k 1 --output ./edges.txt", "would replace the network"),
        ("solve edges.txt -k 1 --output a.csv --activation ./a.csv", "would replace the --output"),
        ("solve edges.txt -k 1 --output absent/a.csv", "no folder absent"),
        ("solve edges.txt -k 1 --output .", "is a folder"),
        ("solve - -k 1 --nodes -", "standard input"),
        ("evaluate edges.txt", "--seeds"),
        ("evaluate edges.txt --seeds a --seeds-file edges.txt", "one way"),
        ("evaluate edges.txt --seeds a,zed", '"zed"'),
        ("evaluate edges.txt --seeds a --simulate --runs 5 --precision 0.1", "--runs"),
        ("evaluate edges.txt --seeds a --gap 0.1", "--gap"),
        ("inspect edges.txt -k 1", "-k"),
        ("generate maze -n 5", "power-law"),
        ("generate path -n 0 --output new.txt", "-n"),
        ("generate path -n 5 -m 9", "Leave out -m"),
        ("generate dag -n 5 -m 11", "from 4 to 10"),
    ],
)
def test_bad_usage_is_refused_and_touches_nothing(cli, line, expected):
    cli.write("a b .5")
    assert expected in cli.error(*line.split())
    assert {path.name: path.read_text() for path in cli.folder.iterdir()} == {"edges.txt": "a b .5\n"}


@pytest.mark.parametrize("option", ["--output", "--nodes", "--prob"])
def test_an_empty_value_is_not_taken_for_an_absent_option(cli, option):
    assert option in cli.error("solve", cli.write("a b .5"), "-k", 1, option, "")


def test_counts_are_decimal(cli):
    assert len(cli.run("generate", "path", "-n", "010").stdout.splitlines()) == 9


def test_an_option_without_effect_is_reported(cli):
    assert "--rng has no effect" in cli.run("generate", "path", "-n", 3, "--rng", 2).stderr


@needs_full_disk
@pytest.mark.parametrize("line", ["solve edges.txt -k 1", "inspect edges.txt --json", "generate path -n 9", "--help"])
def test_a_failing_stdout_is_an_error(cli, line):
    cli.write("a b .5")
    with open("/dev/full", "w") as full:
        assert "standard output" in cli.error(*line.split(), stdout=full)


def test_the_answer_and_the_other_files_survive_a_file_that_cannot_be_written(cli):
    outputs = ["--output", "/dev/full", "--activation", "chances.csv", "--report", "page.html"]
    done = cli.run("solve", cli.write("a b .5"), "-k", 1, *outputs, status=2)
    assert "Optimal" in done.stdout
    assert "error: /dev/full" in done.stderr
    assert {path.name for path in cli.folder.iterdir()} == {"edges.txt", "chances.csv", "page.html"}


@pytest.mark.parametrize("path", ["x" * 300, "/proc/seeds.csv"])
def test_an_unwritable_output_is_found_before_the_network_is_read(cli, path):
    assert "cannot write" in cli.error("solve", "absent.txt", "-k", 1, "--report", path)


def test_an_output_never_replaces_the_standard_input(cli):
    file = cli.folder / cli.write("a b .5")
    with file.open() as piped:
        assert "would replace the standard input" in cli.error("solve", "-", "-k", 1, "--output", file, stdin=piped)
    assert file.read_text() == "a b .5\n"


def test_a_reader_that_leaves_early_causes_no_noise(cli):
    with cli.start("generate", "path", "-n", 10**8) as process:
        assert process.stdout.readline() == "0 1\n"
        process.stdout.close()
        assert process.stderr.read() == ""
