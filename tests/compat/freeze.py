"""Records what a release offers, for test_compat.py to hold later ones against.

    PYTHONPATH=RELEASE/build/python python tests/compat/freeze.py RELEASE/build/bin/seedwise tests/compat/NAME

A folder that exists is never written again.
"""

import inspect
import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import seedwise

FILES = {
    "tree.csv": "source,target,p\nann,bo,0.5\nann,cy,0.75\nbo,di,0.25\nbo,=eve,0.5\ncy,fé,0.125\ngus,hal,0.875\n",
    "ring.txt": "a b\nb c\nc d\nd a\na c\nd e\n",
    "dag.txt": "a b 0.5\na c 0.25\nb d 0.5\nc d 0.25\ne d 0.125\n",
    "nodes.csv": "id,value,cost,candidate,seeded\nann,1,3,1,0\nbo,2,1,1,0\ncy,4,2.5,1,0\ndi,1,1,0,0\n=eve,1,1,1,0\n"
    "fé,3,1,1,0\ngus,1,1,1,1\nhal,1,2,1,0\n",
    "formula.cnf": "p cnf 3 2\n1 2 3 0\n-1 2 -3 0\n",
}
# Those that end in "=" have one right answer, whose values are frozen too.
COMMANDS = [
    "solve tree.csv -k 2 =",
    "solve tree.csv -k 2 --method paper =",
    "solve tree.csv -k 2 --method exhaustive --model lt =",
    "solve tree.csv -k 1 --steps 1 --method greedy =",
    "solve tree.csv --nodes nodes.csv --budget 3.5 =",
    "solve tree.csv --reach 25% =",
    "solve tree.csv -k 1 --source target --target source --reverse --prob-column p --null none =",
    "solve dag.txt -k 1 --model lt --gap 0 =",
    "solve ring.txt -k 2 --prob 0.3 --undirected --delta 0.01 --rng 7 --threads 2 --time-limit 60 --memory-limit 2G",
    "curve tree.csv -k 3 =",
    "curve ring.txt -k 2 --prob wc",
    "compare tree.csv -k 2 --seeds bo,cy",
    "evaluate tree.csv --seeds ann,gus --worth =",
    "evaluate ring.txt --seeds a --prob trivalency --simulate --runs 100",
    "evaluate ring.txt --seeds a --prob uniform:0.1:0.2 --precision 0.05",
    "inspect tree.csv =",
    "inspect dag.txt --model lt =",
    "solve tree.csv",
    "solve absent.csv -k 1",
    "solve tree.csv -k 1 --no-such-flag",
    "solve ring.txt -k 1 --method forest",
    "solve tree.csv -k 1 --reach 100%",
    "evaluate tree.csv --seeds nobody",
]
CALLS = [
    "seedwise.solve('tree.csv', 2)",
    "seedwise.solve(seedwise.read('tree.csv'), budget=3.5, nodes='nodes.csv')",
    "seedwise.solve([(1, 2, 0.5), (2, 3, 0.5), (4, 5, 0.2)], k=1, nodes={'value': {3: 10}, 'seeded': [4]})",
    "seedwise.solve(seedwise.Network([('a', 'b'), ('b', 'c')], reverse=True), reach='50%', prob=0.75)",
    "seedwise.solve('dag.txt', 1, model='lt', method='mip')",
    "seedwise.curve('tree.csv', 3)",
    "seedwise.evaluate('tree.csv', ['ann', 'gus'], worth=True, activation=True, steps=1)",
    "seedwise.inspect('tree.csv')",
]
STORED = [
    *CALLS,
    "seedwise.solve('ring.txt', 2, prob=0.3)",
    "seedwise.solve('ring.txt', 1, prob=0.3, nodes={'seeded': ['b']})",
    "seedwise.curve([(1, 2), (2, 1), (2, 3)], 2, prob=0.5)",
    "seedwise.compare('ring.txt', 2, prob=0.3, seeds={'mine': ['a']})",
    "seedwise.evaluate('ring.txt', ['a'], prob=0.3, worth=True)",
    "seedwise.read('tree.csv')",
    "seedwise.Network([(1, 2, 0.5), (2, 3, 0.25)])",
    "seedwise.Note('info', 'text')",
    "seedwise.InputError('text')",
    "seedwise.SeedwiseWarning('text')",
    "seedwise.Interrupted(seedwise.solve('tree.csv', 1))",
    "seedwise.hardness.three_sat('formula.cnf', weight=2).decode([])",
]
# A pickle of a file's network holds the file's path and time.
MODIFIED_NS = 10**18


def write_files(files):
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")
        os.utime(name, ns=(MODIFIED_NS, MODIFIED_NS))


def flags_of(binary, command):
    text = subprocess.run([binary, *command.split(), "--help"], capture_output=True, text=True, check=True).stdout
    return sorted({flag for line in re.findall(r"^  (-\S+)", text, re.MULTILINE) for flag in line.split(",")})


def answer_to(binary, command):
    words = [binary, *command.removesuffix(" =").split(), "--json"]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    return {"status": done.returncode, "json": json.loads(done.stdout) if done.stdout else None}


def parameters_of(function):
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [[each.name, each.kind.name, None if each.default is each.empty else repr(each.default)] for each in found]


def python_surface():
    """The parameters of each public function and method, and the public attributes of each class."""
    public = {name: getattr(seedwise, name) for name in seedwise.__all__ if name != "hardness"}
    own = {name: item for name, item in vars(seedwise.hardness).items() if not name.startswith("_")}
    public |= {f"hardness.{n}": i for n, i in own.items() if getattr(i, "__module__", "") == "seedwise.hardness"}
    surface = {}
    for name, item in public.items():
        surface[name] = parameters_of(item) if inspect.isfunction(item) or name == "Network" else []
        members = {*dir(item), *getattr(item, "__dataclass_fields__", ())} if inspect.isclass(item) else ()
        for member in sorted(members):
            if not member.startswith("_") and not hasattr(Exception, member):
                method = getattr(item, member, None)
                surface[f"{name}.{member}"] = parameters_of(method) if inspect.isfunction(method) else []
    return surface


def plain(result):
    return json.loads(json.dumps(result.to_dict()))


class _Portable(pickle.Pickler):
    def reducer_override(self, item):
        if hasattr(item, "_stamp"):
            item._path = item.name
        return NotImplemented


def freeze(binary, folder):
    folder.mkdir()
    write_files(FILES)
    commands = ["solve", "evaluate", "curve", "compare", "inspect", "generate", "decode", "export"]
    kinds = ["vertex-cover", "3sat", "max-coverage", "subset-sum"]
    commands += [f"{command} {kind}" for command in ("generate", "decode") for kind in kinds]
    stored = {call: eval(call) for call in STORED}
    with open(folder / "stored.pickle", "wb") as file:
        _Portable(file).dump(stored)
    subprocess.run([binary, "solve", "tree.csv", "-k", "8", "--output", folder / "seeds.csv"], check=True)
    surface = {
        "files": FILES,
        "flags": {command: flags_of(binary, command) for command in commands},
        "commands": {command: answer_to(binary, command) for command in COMMANDS},
        "python": python_surface(),
        "calls": {call: plain(stored[call]) for call in CALLS},
        "stored": {call: [repr(item), hasattr(item, "to_dict") and plain(item)] for call, item in stored.items()},
    }
    sections = (
        f"{json.dumps(name)}: {{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items()) + "\n}"
        for name, rows in surface.items()
    )
    (folder / "surface.json").write_text("{\n" + ",\n".join(sections) + "\n}\n")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    paths = [Path(word).resolve() for word in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        freeze(*paths)
