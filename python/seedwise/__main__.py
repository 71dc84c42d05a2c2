"""The `seedwise` command, which `python -m seedwise` runs too."""

import importlib
import sys


def main() -> int:
    words = sys.argv[1:]
    if words[:1] == ["explore"]:
        return int(importlib.import_module("seedwise._explore").main(words[1:]))
    print("error: This package was built without the command-line tool.", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())
