"""What each frozen release offered still works: see docs/compatibility.md."""

import json
import pickle
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

import seedwise

HERE = Path(__file__).parent
freeze = SimpleNamespace(**runpy.run_path(str(HERE / "freeze.py")))
# Their wording or value may change, but not their type.
FREE = {"seconds", "version", "notes", "obstacles"}

pytestmark = pytest.mark.filterwarnings("ignore::seedwise.SeedwiseWarning")


@pytest.fixture(params=sorted(path.parent for path in HERE.glob("*/surface.json")), ids=lambda path: path.name)
def release(request, tmp_path, monkeypatch):
    surface = json.loads((request.param / "surface.json").read_text())
    monkeypatch.chdir(tmp_path)
    freeze.write_files(surface["files"])
    return SimpleNamespace(folder=request.param, **surface)


def assert_kept(old, new, where, same_values):
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where}: {key} is gone"
            assert_kept(value, new[key], f"{where} > {key}", same_values and key not in FREE)
    elif isinstance(old, list):
        assert isinstance(new, list), where
        assert not same_values or len(new) == len(old), where
        for before, now in zip(old, new, strict=False):
            assert_kept(before, now, where, same_values)
    else:
        assert type(new) is type(old), where
        assert not same_values or new == (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old), where


def test_flags(release, binary):
    for command, flags in release.flags.items():
        assert set(flags) <= set(freeze.flags_of(binary, command)), command


def test_exit_codes_and_json(release, binary):
    for command, old in release.commands.items():
        new = freeze.answer_to(binary, command)
        assert new["status"] == old["status"], command
        assert_kept(old["json"], new["json"], command, same_values=command.endswith("="))


def test_python_names_and_parameters(release):
    surface = freeze.python_surface()
    for name, old in release.python.items():
        new = surface[name]
        positional = [each for each in old if each[1].startswith("POSITIONAL")]
        assert new[: len(positional)] == positional, name
        assert all(each in new for each in old), name
        assert all(default is not None or "VAR" in kind for _, kind, default in (e for e in new if e not in old)), name


def test_python_calls(release):
    for call, old in release.calls.items():
        assert_kept(old, freeze.plain(eval(call)), call, same_values=True)


def test_pickles_open_whole(release):
    stored = pickle.loads((release.folder / "stored.pickle").read_bytes())
    assert stored.keys() == release.stored.keys()
    for call, item in stored.items():
        text, fields = release.stored[call]
        assert repr(item) == text
        if fields:
            assert_kept(fields, freeze.plain(item), call, same_values=True)
            assert all(freeze.plain(item)[key] == fields[key] for key in FREE & fields.keys())
            assert freeze.plain(item).keys() == freeze.plain(eval(call)).keys()
            assert pickle.loads(pickle.dumps(item)) == item
        if fields and "confidence" in fields:
            assert item.certain == (fields["confidence"] == 1)
        if fields and "gap" in fields:
            assert item.gap <= item.added_gap <= 1
        if hasattr(item, "to_html"):
            assert "<svg" in item.to_html()
            assert len(item.to_pandas()) > 0
            assert item.plot().has_data()
        if isinstance(item, seedwise.Network):
            assert seedwise.solve(item, 1).spread == seedwise.solve(eval(call), 1).spread
        if isinstance(item, seedwise.Interrupted):
            assert item.result.seeds == ["ann"]


def test_seeds_file(release, cli):
    answer = cli.json("evaluate", "tree.csv", "--seeds-file", release.folder / "seeds.csv")
    assert (sorted(answer["seeds"]), answer["spread"]) == (["=eve", "ann", "bo", "cy", "di", "fé", "gus", "hal"], 8)
    cli.run("solve", "tree.csv", "-k", 8, "--output", "now.csv")
    assert Path("now.csv").read_text().split("\n")[:2] == (release.folder / "seeds.csv").read_text().split("\n")[:2]
