"""The progress bar, Ctrl-C and the limits."""

import contextlib
import json
import os
import pty
import re
import select
import signal
import subprocess
import time

import pytest

PATIENCE = 60


@pytest.fixture
def endless_evaluate(cli):
    return ["evaluate", cli.generate("power-law", 2000), "--seeds", "0,1", "--precision", 1e-7, "--json"]


class OnTerminal(contextlib.AbstractContextManager):
    """A run whose standard error is a terminal."""

    def __init__(self, cli, command):
        self.terminal, far_end = pty.openpty()
        self.process = cli.start(*command, stderr=far_end)
        os.close(far_end)
        self.shown = ""

    def read(self):
        assert select.select([self.terminal], [], [], PATIENCE)[0], self.shown
        try:
            more = os.read(self.terminal, 4096).decode()
        except OSError:  # How Linux says that the far end is closed.
            more = ""
        self.shown += more
        return more

    def wait_for(self, pattern):
        while not re.search(pattern, self.shown):
            assert self.read(), self.shown

    def finish(self):
        while self.read():
            pass
        return json.loads(self.process.communicate(timeout=PATIENCE)[0])

    def __exit__(self, *exception):
        self.process.kill()
        self.process.wait()
        os.close(self.terminal)


def last_line_on_screen(shown):
    line = ""
    for piece in shown.rsplit("\n", 1)[-1].split("\r"):
        line = piece + line[len(piece) :]
    return line


@pytest.mark.parametrize("command", ["endless_solve", "endless_evaluate"])
def test_the_bar_shows_the_gap_and_ctrl_c_gives_the_best_answer_so_far(cli, request, command):
    with OnTerminal(cli, [*request.getfixturevalue(command), "--activation", "reached.csv"]) as run:
        run.wait_for(r"\r\[#+\.*\] [\d.]+ s  gap [\d.]+%")
        run.process.send_signal(signal.SIGINT)
        run.process.send_signal(signal.SIGINT)  # As `timeout` does.
        answer = run.finish()
    assert (run.process.returncode, answer["status"]) == (130, "interrupted")
    assert 0 < answer["lower_bound"] <= answer["upper_bound"]
    assert len((cli.folder / "reached.csv").read_text().splitlines()) == answer["nodes"] + 1
    assert last_line_on_screen(run.shown).strip() == ""


def test_there_is_no_bar_when_quiet_or_off_a_terminal(cli, endless_evaluate):
    command = [*endless_evaluate, "--time-limit", 0.3]
    assert b"\r" not in cli.run(*command, encoding=None).stderr
    with OnTerminal(cli, [*command, "--quiet"]) as run:
        assert run.finish()["status"] == "time_limit"
    assert run.shown == ""


def test_ctrl_c_while_reading(cli):
    with cli.start("solve", "-", "-k", 1, stdin=subprocess.PIPE) as process:
        process.stdin.write("a b\n" * 100_000)  # More than a pipe holds, so the tool has begun to read.
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
        assert process.stdout.read() == ""


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15), (signal.SIGHUP, -1)])
def test_a_signal_leaves_no_half_written_network(cli, sent, status):
    def hear_hang_ups():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    with cli.start("generate", "path", "-n", 2 * 10**8, "--output", "path.txt", preexec_fn=hear_hang_ups) as process:
        while not any(cli.folder.iterdir()) and process.poll() is None:
            time.sleep(0.001)
        process.send_signal(sent)
        assert process.wait(PATIENCE) == status
    assert list(cli.folder.iterdir()) == []


@pytest.mark.parametrize(
    ("option", "value", "status"),
    [
        ("--time-limit", 0.2, "time_limit"),
        ("--time-limit", 0, "time_limit"),
        ("--memory-limit", "30MB", "memory_limit"),
    ],
)
def test_a_limit_ends_the_run_with_an_answer(cli, endless_solve, option, value, status):
    answer = json.loads(cli.run(*endless_solve, option, value).stdout)
    assert (answer["status"], len(set(answer["seeds"]))) == (status, 20)
    assert answer["lower_bound"] <= answer["upper_bound"]
