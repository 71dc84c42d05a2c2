"""The command line under mpirun, with all ranks on this machine."""

import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

PATIENCE = 120
FIGURES = ["seeds", "gains", "spread", "lower_bound", "upper_bound", "status"]


class Mpirun:
    """Starts ranks that talk through shared memory alone."""

    def __init__(self, cli):
        self.cli = cli

    def start(self, *words, **variables):
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--quiet"]
        launcher += ["--mca", "btl", "self,vader", "--mca", "pml", "ob1", "--mca", "odls_base_sigkill_timeout", "2"]
        return subprocess.Popen(
            [*launcher, *map(str, words)],
            cwd=self.cli.folder,
            env=os.environ | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def finish(self, process):
        try:
            return *process.communicate(timeout=PATIENCE), process.returncode
        finally:
            process.terminate()

    def run(self, ranks, *arguments, **variables):
        return self.finish(self.start("-n", ranks, *self.cli.command(*arguments), **variables))

    def json(self, ranks, *arguments):
        out, err, status = self.run(ranks, *arguments, "--json")
        assert status == 0, err
        assert len(set(err.splitlines())) == len(err.splitlines()), "only one rank may print"
        return json.loads(out)


@pytest.fixture
def mpirun(cli, binary):
    if not shutil.which("mpirun") or not binary.with_name("seedwise-mpi.so").exists():
        assert not os.environ.get("SEEDWISE_NEEDS_MPI"), "MPI is missing"
        pytest.skip("built without MPI")
    return Mpirun(cli)


@pytest.fixture
def network(cli):
    return cli.generate("power-law", 3000)


def files_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("ranks", "options"),
    [(1, []), (2, []), (3, []), (2, ["--model", "lt", "--threads", 2]), (3, ["--prob", 0.1, "--undirected"])],
)
def test_ranks_give_the_answer_of_one_process(cli, mpirun, network, ranks, options):
    command = ["solve", network, "-k", 20, *options]
    alone = cli.json(*command, "--output", "alone.csv")
    shared = mpirun.json(ranks, *command, "--output", "shared.csv", "--report", "report.html")
    assert [shared[name] for name in FIGURES] == [alone[name] for name in FIGURES]
    assert (cli.folder / "shared.csv").read_text() == (cli.folder / "alone.csv").read_text()
    assert any(f"shared by {ranks} ranks" in note["text"] for note in shared["notes"]) == (ranks > 1)


@pytest.mark.parametrize(("command", "rows"), [("curve", "points"), ("compare", "contenders")])
def test_other_questions_are_shared_too(cli, mpirun, network, command, rows):
    words = [command, network, "-k", 3, "--gap", 0.2, "--steps", 2]
    assert mpirun.json(2, *words)[rows] == cli.json(*words)[rows]


@pytest.mark.parametrize("words", [["solve", "-k", 1], ["evaluate", "--seeds", "a"]])
def test_work_without_samples_is_printed_once_with_a_warning(cli, mpirun, words):
    out, err, status = mpirun.run(2, *words, cli.write("a b .5; b c .5"), "--json")
    assert (json.loads(out)["spread"], status) == (1.75, 0)
    assert err.count("one process would have done as well") == 1


def test_a_time_limit_ends_all_ranks_with_an_answer(mpirun, endless_solve):
    answer = json.loads(mpirun.run(3, *endless_solve, "--time-limit", 0.3)[0])
    assert (answer["status"], len(answer["seeds"])) == ("time_limit", 20)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["bad.txt", "-k", 1], "bad.txt:2"),
        (["bad.txt", "-k", "many"], "-k"),
        (["-", "-k", 1], "Only one rank can read standard input"),
    ],
)
def test_bad_input_is_reported_once(cli, mpirun, words, cause):
    cli.write("a b .5; b a 7", "bad.txt")
    out, err, status = mpirun.run(3, "solve", *words, "--output", "seeds.csv")
    assert (out, status, err.count("error:"), files_in(cli.folder)) == ("", 2, 1, ["bad.txt"])
    assert cause in err


@pytest.mark.parametrize(
    ("text", "cause"), [(None, "Rank 1: edges.txt"), ("a b .5; b a .4", "not solving the same problem")]
)
def test_a_file_that_is_missing_or_differs_on_one_rank(cli, mpirun, text, cause):
    command = cli.command(
        "solve", cli.write("a b .5; b a .5"), "-k", 1, "--method", "sampling", "--output", "seeds.csv"
    )
    (cli.folder / "other").mkdir()
    if text:
        cli.write(text, "other/edges.txt")
    process = mpirun.start("-n", 1, *command, ":", "-n", 1, "-wdir", cli.folder / "other", *command)
    out, err, status = mpirun.finish(process)
    assert (out, status, err.count("error:"), files_in(cli.folder)) == ("", 2, 1, ["edges.txt", "other"])
    assert cause in err


def test_different_commands_need_to_be_told_to_run_apart(cli, mpirun):
    first, second = (cli.command("solve", cli.write("a b .5; c d .5"), "-k", k, "-o", f"{k}.csv") for k in (1, 2))
    words = ["-n", 1, *first, ":", "-n", 1, *second]
    _, err, status = mpirun.finish(mpirun.start(*words))
    assert (status, files_in(cli.folder)) == (2, ["edges.txt"])
    assert "SEEDWISE_MPI=0" in err
    assert mpirun.finish(mpirun.start(*words, SEEDWISE_MPI="0"))[2] == 0
    assert files_in(cli.folder) == ["1.csv", "2.csv", "edges.txt"]


def children_of(process):
    """By rank."""
    found = {}
    for child in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split():
        variables = Path(f"/proc/{child}/environ").read_bytes().split(b"\0")
        found |= {int(each.partition(b"=")[2]): int(child) for each in variables if b"COMM_WORLD_RANK=" in each}
    return found


@pytest.mark.parametrize(("sign", "rank"), [(signal.SIGKILL, 0), (signal.SIGKILL, 2), (signal.SIGINT, 2)])
def test_a_lost_rank_leaves_no_file_and_an_interrupted_one_an_answer(cli, mpirun, endless_solve, sign, rank):
    network = endless_solve[1]
    process = mpirun.start("-n", 3, *cli.command(*endless_solve, "-o", "seeds.csv"))
    while "read as" not in process.stderr.readline():
        assert process.poll() is None
    ranks = children_of(process)
    time.sleep(0.3)
    os.kill(ranks[rank], sign)
    out, err, status = mpirun.finish(process)
    if sign == signal.SIGINT:
        assert (json.loads(out)["status"], files_in(cli.folder)) == ("interrupted", [network, "seeds.csv"])
        return
    assert (out, files_in(cli.folder)) == ("", [network])
    assert status != 0
    assert "A rank was lost" in err


def test_a_tool_without_the_module_says_so(cli, binary):
    alone = shutil.copy(binary, cli.folder)
    command = [alone, "solve", cli.write("a b .5"), "-k", "1"]
    options = {"cwd": cli.folder, "capture_output": True, "text": True}
    assert subprocess.run(command, check=False, **options).returncode == 0
    done = subprocess.run(command, check=False, env=os.environ | {"OMPI_COMM_WORLD_SIZE": "2"}, **options)
    assert (done.returncode, done.stdout) == (2, "")
    assert "cannot use MPI" in done.stderr
    assert b"libmpi" not in binary.read_bytes()
