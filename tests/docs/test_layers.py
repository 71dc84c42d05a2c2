"""The check of the layers can fail."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("files", "fault"),
    [
        ({"src/spread/a.cpp": '#include "methods/table.hpp"'}, "may not include"),
        ({"src/coverage/a.cpp": '#include "network/graph.hpp"'}, "may not include"),
        ({"python/a.cpp": '#include "../cli/job.hpp"'}, "may not include"),
        ({"src/stray.cpp": ""}, "no layer"),
        ({"python/seedwise/a.py": "from . import b", "python/seedwise/b.py": "if 0:\n from .a import x"}, "circle"),
    ],
)
def test_a_wrong_direction_is_found(root, tmp_path, files, fault):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    done = subprocess.run([sys.executable, root / "tools/check_layers.py", tmp_path], capture_output=True, text=True)
    assert (done.returncode, fault in done.stderr) == (1, True)
