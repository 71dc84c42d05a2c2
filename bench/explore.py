"""How quickly the page of `seedwise explore` answers, in headless Chromium with no GPU, timed inside the page.

A redraw lasts from the change of k to the last paint of the drawing. While a large network is uploaded, read, solved,
searched and solved again, two probes run: a timer in the page, and a request to the server that must be answered.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from selenium import webdriver

from harness import ROOT, Seedwise, Table, argument_parser

PROBES = """
const sleep = milliseconds => new Promise(wake => setTimeout(wake, milliseconds));
window.until = async condition => { while (!condition()) await sleep(5); };
await until(() => document.body.classList.contains("connected"));
const shared = Bokeh.documents[0], plot = shared.get_model_by_name("network");
await until(() => Bokeh.index.find_one(plot));
let painted = 0;
Bokeh.index.find_one(plot).repainted.connect(() => requestAnimationFrame(() => { painted = performance.now(); }));

// Seconds until the server is done and, if anything is to be drawn, until that is on the screen.
window.timed = async (act, draws = true) => {
  const start = performance.now();
  await act();
  await until(() => !document.body.matches(".busy, .transferring") && (!draws || painted > start));
  const done = performance.now();
  await sleep(1000);
  return (Math.max(done, painted) - start) / 1000;
};
window.enter = (selector, value, kind = "change") => {
  const control = document.querySelector(selector);
  control.value = value;
  control.dispatchEvent(new Event(kind, { bubbles: true }));
};
window.probe = () => {
  window.worst = { page: 0, server: 0 };
  const repeat = async (name, wait) => {
    for (;;) {
      const start = performance.now();
      await wait();
      worst[name] = Math.max(worst[name], (performance.now() - start) / 1000);
      if (name === "server") await sleep(100);
    }
  };
  repeat("page", () => sleep(10));
  repeat("server", () => fetch("/"));  // Refused for want of the token, but by the thread that serves the page.
};
"""


class Page:
    def __init__(self, driver: Any) -> None:
        self.driver = driver
        self.run(PROBES)

    def run(self, script: str) -> Any:
        return self.driver.execute_script(f"return (async () => {{ {script} }})()")

    def upload(self, file: Path) -> float:
        self.run("window.uploading = timed(() => until(() => document.body.classList.contains('file')))")
        self.driver.find_element("id", "upload-network").send_keys(str(file))
        return float(self.run("return await uploading"))

    def set(self, name: str, value: object) -> float:
        return float(self.run(f"return await timed(() => enter('.field [name={name}]', '{value}'))"))

    def drawn(self) -> str:
        counts = "['nodes', 'edges'].map(name => Bokeh.documents[0].get_model_by_name(name).get_length())"
        return "{:,} nodes, {:,} lines".format(*self.run(f"return {counts}"))


@contextmanager
def open_page() -> Iterator[Page]:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or sys.exit("Install Chromium and its driver.")
    for flag in ("headless", "no-sandbox", "disable-gpu", "disable-background-networking", "window-size=1440,1000"):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    service = webdriver.ChromeService(shutil.which("chromedriver") or sys.exit("Install Chromium's driver."))
    command = [sys.executable, "-m", "seedwise", "explore", "--port", "0", "--no-browser"]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "build/python")}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            with webdriver.Chrome(options, service) as driver:
                assert server.stdout is not None
                driver.set_script_timeout(110)
                driver.get(server.stdout.readline().decode())
                yield Page(driver)
        finally:
            server.terminate()


def redraws(options: argparse.Namespace, tool: Seedwise) -> None:
    table = Table("Network", "Drawn", "First picture, s", "Change of k, median s", "Slowest, s")
    networks = {
        "random tree, 5,000 nodes": tool.generate("random-tree", "-n", 5000),
        "power law, 5,000 nodes": tool.generate("power-law", "-n", 5000),
        "ca-GrQc": options.data / "social/ca-GrQc.txt",
        "ca-GrQc, p = 0.1": options.data / "social/ca-GrQc.txt",
        "power law, 5,000 nodes, p = 0.1": tool.generate("power-law", "-n", 5000),
        "power grid": options.data / "formats/out.opsahl-powergrid",
    }
    for name, file in networks.items():
        if not file.exists():
            print(f"Skipped {name}: there is no {file}.", file=sys.stderr)
        elif options.only.search(name):
            with open_page() as page:
                first = page.upload(file.resolve())
                if name.endswith("p = 0.1"):
                    page.set("prob", "constant")
                seconds = [page.set("k", k) for _ in range(options.repeats) for k in (10, 20, 50, 3)]
                table.row(name, page.drawn(), first, statistics.median(seconds), max(seconds))


def large_networks(options: argparse.Namespace, tool: Seedwise) -> None:
    table = Table(
        "Network", "First picture, s", "Change of k, s", "Search, s", "Longest stall of the page, s", "Of the server, s"
    )
    for kind in ("random-tree", "power-law"):
        if options.only.search(name := f"{kind.replace('-', ' ')}, a million nodes"):
            file = tool.generate(kind, "-n", 1_000_000)
            with open_page() as page:
                page.run("probe()")
                first, again = page.upload(file.resolve()), page.set("k", 20)
                search = page.run(
                    """return await timed(async () => {
                      enter("#search", "765432", "input");
                      await until(() => document.querySelector("#found button"));
                    }, false)"""
                )
                worst = page.run("return worst")
                table.row(name, first, again, float(search), float(worst["page"]), float(worst["server"]))


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    tool = Seedwise(options)
    redraws(options, tool)
    large_networks(options, tool)


if __name__ == "__main__":
    main()
