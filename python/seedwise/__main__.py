"""The `seedwise` command, which `python -m seedwise` runs too."""

import importlib
import os
import signal
import sys

from . import _core
from ._messages import InputError

_EXIT_BAD_INPUT = 2


def main() -> int:
    """Takes over the process's signals and standard streams, so it is not for calling from other code."""
    words = sys.argv[1:]
    if words[:1] == ["explore"]:
        return int(importlib.import_module("seedwise._explore").main(words[1:]))
    # Python ignores these. A command ends on them, as when `head` has read enough.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    try:
        return _core.run_command([os.fsencode(word) for word in words])
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return _EXIT_BAD_INPUT


if __name__ == "__main__":
    sys.exit(main())
