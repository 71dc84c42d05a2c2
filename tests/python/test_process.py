"""The package inside a larger program."""

import os
import subprocess
import sys

import pytest

import seedwise

DAEMON = """
import sys, threading, time, seedwise
network = seedwise.read(sys.argv[1])
def work():
    while True:
        seedwise.solve(network, 20, prob=0.2, gap=float(sys.argv[2]), progress=False)
threading.Thread(target=work, daemon=True).start()
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
slow = Slow()
time.sleep(0.3)
"""


@pytest.mark.parametrize("gap", [0, 0.9])
def test_exits_cleanly_while_a_daemon_thread_solves(cli, gap):
    file = cli.folder / cli.generate("power-law", 20_000)
    environment = os.environ | {"PYTHONPATH": os.path.dirname(seedwise.__path__[0])}
    command = [sys.executable, "-c", DAEMON, file, str(gap)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_highs_worker_is_not_charged_for_its_parent():
    ballast = b"x" * (300 << 20)
    worker = os.path.join(seedwise.__path__[0], "_highs_worker.py")
    code = f"import runpy; print(runpy.run_path({worker!r})['_memory_in_use']())"
    used = int(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)
    assert 0 < used < len(ballast) / 3
