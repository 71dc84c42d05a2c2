"""Fails on a C++ include or a Python import that points the wrong way. The layers: docs/architecture.md."""

import ast
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder includes only itself and those before it.
LAYERS = [
    *["base", "network", "models", "spread", "coverage"],
    *[f"methods/{name}" for name in ("common", "forest", "sampling", "blocking", "dag", "reference", "mip")],
    *["methods", "questions", "io/container", "io/text", "io/table", "io/formats", "io", "learn"],
    *["generate/hardness", "generate", "output/text", "output/html", "output"],
]
# Maximum coverage knows no graph.
HIDDEN_FROM_COVERAGE = re.compile(r"models/|spread/|network/(graph|instance|shape)")
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)


def include_faults(root: Path) -> Iterator[str]:
    """Public headers include only each other, and the two fronts not one another."""
    for file in sorted(path for top in ("include", "src", "cli", "python") for path in (root / top).rglob("*.[ch]pp")):
        name = file.relative_to(root)
        own = str(Path(*name.parts[1:-1]))
        if name.parts[0] == "src" and own not in LAYERS:
            yield f"{name}: its folder is in no layer"
            continue
        for header in INCLUDE.findall(file.read_text(encoding="utf-8")):
            folder = str(Path(header).parent)
            if name.parts[0] == "src":
                allowed = ["seedwise", *LAYERS[: LAYERS.index(own) + 1]]
            else:
                allowed = ["seedwise"] if name.parts[0] == "include" else [".", "seedwise", *LAYERS]
            if folder not in allowed or (own == "coverage" and HIDDEN_FROM_COVERAGE.match(header)):
                yield f"{name} may not include {header}"


def import_faults(root: Path) -> Iterator[str]:
    """Imports that are only for type checking count too."""
    imports: dict[str, set[str]] = {}
    for file in (root / "python/seedwise").glob("*.py"):
        found = [each for each in ast.walk(ast.parse(file.read_bytes())) if isinstance(each, ast.ImportFrom)]
        imports[file.stem] = {each.module or alias.name for each in found if each.level for alias in each.names}
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        yield f"These modules import each other in a circle: {', '.join(error.args[1])}"


if __name__ == "__main__":
    project = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1]
    sys.exit("\n".join([*include_faults(project), *import_faults(project)]) or 0)
