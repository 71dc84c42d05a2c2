"""Each way to install, proven by a solve from outside the checkout. Run with `pytest -m installs`."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.installs

EDGES = "h a .5\nh b .5\nh c .5\nx y .5\nz\n"
SEEDS = ["h", "x", "z"]


def run(*command, cwd, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | variables
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def outside(tmp_path):
    (tmp_path / "edges.txt").write_text(EDGES)
    return tmp_path


@pytest.fixture(scope="module")
def build(binary):
    return binary.parents[1]


@pytest.fixture
def checkout(root, outside):
    """A repository that holds the files as they are now, committed or not."""
    copy = outside / "checkout"
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=root).split("\0"):
        if (root / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(root / name, copy / name)
    run("git", "init", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Snapshot", cwd=copy)
    return copy


@pytest.fixture
def cached(build, outside):
    """Variables that give pip's builds the main build's compiler, flags and relative paths, so ccache serves them."""
    main = dict(re.findall(r"^(\w+):\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.MULTILINE))
    return {
        "CXX": main["CMAKE_CXX_COMPILER"],
        "TMPDIR": str(outside),
        "CCACHE_BASEDIR": str(outside),
        "SKBUILD_BUILD_DIR": "build",
        "CMAKE_ARGS": f"-DSEEDWISE_WERROR={main['SEEDWISE_WERROR']}",
    }


def install_and_solve(requirement, outside, checkout, variables):
    """Returns how the package's command ended."""
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=outside)
    python = outside / "venv/bin/python"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-compile",
        requirement,
        cwd=checkout,
        **variables,
    )
    shutil.rmtree(checkout)
    code = (
        "import importlib.metadata as m, json, os, seedwise\n"
        "assert m.version('seedwise') == seedwise.__version__\n"
        "assert {d.name for d in m.distributions()} == {'seedwise', 'numpy'}\n"
        "assert {'py.typed', '_core.pyi'} <= set(os.listdir(seedwise.__path__[0]))\n"
        "assert os.listdir(seedwise.__path__[0] + '/_explore/page')\n"
        "print(json.dumps(seedwise.solve('edges.txt', k=3).seeds))"
    )
    assert json.loads(run(python, "-c", code, cwd=outside)) == SEEDS
    command = [outside / "venv/bin/seedwise", "solve", "edges.txt", "-k", "3", "--json"]
    return subprocess.run(command, cwd=outside, env={}, capture_output=True, text=True, check=False)


def test_pip_install_from_a_checkout(outside, checkout, cached):
    done = install_and_solve(".", outside, checkout, cached)
    assert json.loads(done.stdout)["seeds"] == SEEDS


def test_pip_install_from_git_without_what_the_command_needs(outside, checkout, cached):
    cached["CMAKE_ARGS"] += " -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON"
    done = install_and_solve(f"git+{checkout.as_uri()}", outside, checkout, cached)
    assert (done.returncode, done.stdout) == (2, "")
    assert "they need CLI11 2.1 or later.\n" in done.stderr


def test_a_wheel_built_from_the_sdist(outside, checkout, cached):
    run(sys.executable, "-m", "build", "--outdir", "dist", checkout, cwd=outside, **cached)  # Goes by way of the sdist.
    [wheel] = outside.glob("dist/*.whl")
    assert json.loads(install_and_solve(wheel, outside, checkout, {}).stdout)["seeds"] == SEEDS


def test_cmake_install_and_find_package(root, build, outside):
    run("cmake", "--install", build, "--prefix", outside / "first", cwd=outside)
    prefix = (outside / "first").rename(outside / "moved")
    shutil.copytree(root / "examples/cpp", outside / "user")
    run("cmake", "-S", "user", "-B", "user/build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=outside)
    run("cmake", "--build", "user/build", cwd=outside)
    printed = run(outside / "user/build/best_seeds", "edges.txt", cwd=outside)
    assert printed.splitlines() == [*SEEDS, "spread 5, optimal"]
    assert (
        json.loads(run(prefix / "bin/seedwise", "solve", "edges.txt", "-k", 3, "--json", cwd=outside))["seeds"] == SEEDS
    )
    if (build / "bin/seedwise-mpi.so").exists():
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n", 2]
        printed = run(*launcher, prefix / "bin/seedwise", "solve", "edges.txt", "-k", 3, "--json", cwd=outside)
        assert json.loads(printed)["seeds"] == SEEDS


def test_the_cpack_package(build, outside):
    run("cpack", "--config", build / "CPackConfig.cmake", cwd=outside)
    [package] = outside.glob("seedwise-*.tar.gz")
    run("tar", "xf", package, cwd=outside)
    [tool] = outside.glob("seedwise-*/bin/seedwise")
    assert json.loads(run(tool, "solve", "edges.txt", "-k", 3, "--json", cwd=outside))["seeds"] == SEEDS
