"""A running `seedwise explore`, and headless Chromium on its page. Every wait is for a condition."""

import http.client
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120


class Server:
    def __init__(self, folder, *arguments):
        self.folder, self.private = folder, folder / "private"
        self.private.mkdir(parents=True)
        environment = os.environ | {"PYTHONPATH": str(ROOT / "build/python"), "TMPDIR": str(self.private)}
        command = [sys.executable, "-m", "seedwise", "explore", *map(str, arguments), "--port", "0", "--no-browser"]
        with (folder / "stderr").open("w") as log:
            self.process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=log)
        self.address = self.process.stdout.readline().decode().strip()
        assert self.address, self.log()
        parts = urlsplit(self.address)
        self.host, self.port, [self.token] = parts.netloc, parts.port, parse_qs(parts.query)["token"]

    def log(self):
        return (self.folder / "stderr").read_text()

    def request(self, target, method="GET", body=None, **headers):
        """The status and the body."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, target, body, {name.replace("_", "-"): value for name, value in headers.items()})
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (met := condition()):
            assert time.monotonic() < deadline, self.log()
            time.sleep(0.02)
        return met

    def wait_for_answer(self):
        """The seeds, as CSV."""
        target = f"/download?what=seeds&token={self.token}"
        return self.wait(lambda: (reply := self.request(target))[0] == 200 and reply[1])

    def stored(self):
        return list(self.private.glob("*/*"))

    def end(self):
        self.process.terminate()
        self.process.communicate(timeout=PATIENCE)


class Page:
    def __init__(self, driver, server, downloads):
        self.driver, self.server, self.downloads = driver, server, downloads
        downloads.mkdir()
        driver.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)})
        self.load()

    def load(self):
        self.driver.get(self.server.address)
        self.wait(lambda: self.all("body.connected"))
        self.settle()

    def script(self, text, *arguments):
        return self.driver.execute_script(text, *arguments)

    def wait(self, condition):
        from selenium.common import StaleElementReferenceException, TimeoutException
        from selenium.webdriver.support.wait import WebDriverWait

        try:
            wait = WebDriverWait(self.driver, PATIENCE, 0.03, [StaleElementReferenceException])
            return wait.until(lambda _: condition())
        except TimeoutException:
            pytest.fail("\n".join([self.text("header, main"), self.server.log(), str(self.driver.get_log("browser"))]))

    def settle(self):
        self.wait(lambda: not self.all("body.busy, body.transferring"))

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def texts(self, selector):
        return self.script("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def text(self, selector):
        return " ".join(" ".join(self.texts(selector)).split())

    def click(self, selector, number=0, settle=True):
        def visible():
            return [element for element in self.all(selector)[number : number + 1] if element.is_displayed()]

        self.wait(lambda: [element.click() for element in visible()])
        if settle:
            self.settle()

    def show(self, view):
        self.click(f"nav [data-show={view}]")

    def set(self, settle=True, **values):
        """Types, chooses or clicks, as the control asks."""
        from selenium.webdriver import Keys
        from selenium.webdriver.support.select import Select

        for name, value in values.items():
            control = self.all(f".field [name={name}]")[0]
            self.wait(lambda control=control: control.get_attribute("type") == "radio" or control.is_displayed())
            if control.tag_name == "select":
                Select(control).select_by_value(value)
            elif control.get_attribute("type") == "radio":
                self.click(f"label:has([name={name}][value='{value}'])", settle=False)
            else:
                control.send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, str(value), Keys.ENTER)
            if settle:
                self.settle()

    def upload(self, path, role="network"):
        self.all(f"#upload-{role}")[0].send_keys(str(path))
        self.wait(lambda: path.name in self.text("#file, #sheet"))
        self.settle()

    def drop(self, path):
        self.script(
            """const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(arguments[1])], arguments[0]));
            welcome.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));""",
            path.name,
            list(path.read_bytes()),
        )
        self.wait(lambda: path.name in self.text("#file"))
        self.settle()

    def download(self, what, name):
        file = self.downloads / name
        file.unlink(missing_ok=True)
        self.click(f"#downloads [data-download={what}]")
        self.wait(lambda: file.exists() and file.stat().st_size and not list(self.downloads.glob("*.crdownload")))
        return file

    def find(self, text, settle=True):
        """Searches, and opens the card of the best match."""
        self.all("#search")[0].send_keys(text)
        self.wait(lambda: text in "".join(self.texts("#found button")[:1]))
        self.click("#found button", settle=settle)

    def column(self, source, name):
        """Of the data that a plot draws."""
        return self.script(
            "return [...Bokeh.documents[0].get_model_by_name(arguments[0]).data[arguments[1]]]", source, name
        )

    def pointer_at(self, title):
        """Actions that begin with the pointer on a drawn node."""
        from selenium.webdriver import ActionChains

        place = self.column("nodes", "title").index(title)
        x, y = self.script(
            """const plot = Bokeh.documents[0].get_model_by_name("network"), box = canvas.getBoundingClientRect();
            const { x, y } = Bokeh.documents[0].get_model_by_name("nodes").data;
            const share = (value, range) => (value - range.start) / (range.end - range.start);
            return [box.left + box.width * share(x[arguments[0]], plot.x_range),
                    box.bottom - box.height * share(y[arguments[0]], plot.y_range)];""",
            place,
        )
        actions = ActionChains(self.driver, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(round(x), round(y))
        return actions

    def zoom_in(self):
        from selenium.webdriver import ActionChains
        from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

        ActionChains(self.driver).scroll_from_origin(
            ScrollOrigin.from_element(self.all("#canvas")[0]), 0, -400
        ).perform()

    def scales(self):
        """The drawing's pixels for each unit, across and up."""
        return self.script(
            """const plot = Bokeh.documents[0].get_model_by_name("network"), span = range => range.end - range.start;
            return [plot.inner_width / span(plot.x_range), plot.inner_height / span(plot.y_range)];"""
        )

    def deep(self, selector):
        """The texts of the matching elements, also of those inside Bokeh's shadow trees."""
        return self.script(
            """const inside = e => e.shadowRoot ? walk(e.shadowRoot) : [];
            const walk = root => [...root.querySelectorAll("*")].flatMap(e => [e, ...inside(e)]);
            return walk(document).filter(e => e.matches(arguments[0])).map(e => e.textContent.trim());""",
            selector,
        )

    def requests(self):
        """Every address that the page has asked for since the last call."""
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        kinds = ("Network.requestWillBeSent", "Network.webSocketCreated")
        return [event["params"].get("request", event["params"])["url"] for event in events if event["method"] in kinds]


def start_chromium():
    webdriver = pytest.importorskip("selenium.webdriver")
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not browser or not driver:
        pytest.skip("Chromium or its driver is not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    offline = [
        "disable-background-networking",
        "no-proxy-server",
        "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    for flag in ["headless", "no-sandbox", "disable-gpu", "disable-dev-shm-usage", "window-size=1400,1000", *offline]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


@pytest.fixture(scope="session")
def chromium():
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def explore(tmp_path):
    """Starts the command, with any arguments."""
    pytest.importorskip("bokeh")
    servers = []

    def start(*arguments):
        servers.append(Server(tmp_path / f"server-{len(servers)}", *arguments))
        return servers[-1]

    yield start
    for server in servers:
        server.end()
        assert "Traceback" not in server.log(), server.log()


@pytest.fixture
def browse(explore, chromium, tmp_path):
    """Starts the command and opens its page. Whatever the test does there, nothing may be asked of another host."""
    pages = []

    def start(*arguments):
        chromium.get("about:blank")
        chromium.get_log("performance")
        chromium.get_log("browser")
        pages.append(Page(chromium, explore(*arguments), tmp_path / "downloads"))
        return pages[0]

    yield start
    for page in pages:
        asked = [urlsplit(url.removeprefix("blob:")) for url in page.requests() if not url.startswith("data:")]
        assert {(url.netloc, url.path) for url in asked} >= {(page.server.host, "/"), (page.server.host, "/ws")}
        assert {url.netloc for url in asked} == {page.server.host}
        # A request that the page's policy forbids is never sent, but is logged as an error.
        errors = [entry["message"] for entry in chromium.get_log("browser") if entry["level"] == "SEVERE"]
        assert not errors or page.server.process.poll() is not None
