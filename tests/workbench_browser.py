"""Starts `petrokit open` and drives its page in Chromium, as a hand would. For tests and benchmarks."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time

_FLAGS = (
    "--headless=new",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
)
_PATIENCE = 90  # seconds


class NoBrowser(Exception):
    pass


@contextlib.contextmanager
def chromium(width=1366, height=768):
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    driver = shutil.which("chromedriver")
    if not (program and driver):
        raise NoBrowser("Chromium and chromedriver are not both installed")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in _FLAGS:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root otherwise
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    os.environ.setdefault("SE_OFFLINE", "true")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        resize(browser, width, height)
        yield browser


def resize(browser, width, height):
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


@contextlib.contextmanager
def workbench(*arguments, cwd):
    """Gives the address that the command prints. It must then stop cleanly, with no traceback."""
    command = [sys.executable, "-m", "petrokit", "open", *map(str, arguments), "--no-browser"]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as messages:
        with subprocess.Popen(
            command, cwd=cwd, stdout=subprocess.PIPE, stderr=messages, text=True
        ) as process:
            try:
                if address := process.stdout.readline().strip():
                    yield address
            finally:
                process.terminate() if os.name == "nt" else process.send_signal(signal.SIGINT)
                try:
                    process.wait(30)
                finally:
                    process.kill()
                messages.seek(0)
                said = messages.read()
                print(said, file=sys.stderr)
        assert address and "Traceback" not in said and (os.name == "nt" or process.returncode == 0), said


def until(condition):
    """Waits for the condition to give something true, and gives that."""
    deadline = time.monotonic() + _PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "The page did not get there."
        time.sleep(0.03)
    return found


class Page:
    def __init__(self, browser, address):
        self.browser = browser
        browser.get(address)
        self.settle()

    def run(self, script, *arguments):
        """Runs JavaScript that can see the page's `app`, `tracks` and `chart`."""
        body = f"return import('./main.js').then(async ({{app, tracks, chart}}) => {{ {script} }})"
        return self.browser.execute_script(body, *arguments)

    def element(self, selector):
        return self.browser.find_element("css selector", selector)

    def text(self, selector):
        return self.browser.execute_script("return document.querySelector(arguments[0])?.innerText", selector)

    def settle(self):
        until(lambda: "Saved" in self.text("#saved"))

    def click(self, selector):
        self.element(selector).click()
        self.settle()

    def choose(self, selector, label):
        from selenium.webdriver.support.select import Select

        Select(self.element(selector)).select_by_visible_text(label)
        self.settle()

    def mouse(self, kind, x, y, **more):
        buttons = {"button": "left", "buttons": 1, "clickCount": 1} if kind != "mouseMoved" else {}
        self.browser.execute_cdp_cmd(
            "Input.dispatchMouseEvent", {"type": kind, "x": x, "y": y} | buttons | more
        )

    def hold(self, start, end, **more):
        self.mouse("mouseMoved", *start)
        self.mouse("mousePressed", *start)
        for share in (0.5, 1):
            point = (a + share * (b - a) for a, b in zip(start, end, strict=True))
            self.mouse("mouseMoved", *point, button="left", buttons=1, **more)

    def drag(self, start, end, **more):
        self.hold(start, end, **more)
        self.mouse("mouseReleased", *end, **more)
        self.settle()

    def point(self, curve, value, depth):
        """Where on the screen a curve's track has this value at this depth."""
        return self.run(
            """const [curve, value, depth] = arguments;
            const {placeOf} = await import('./scales.js');
            const columns = app.state.tracks.columns, frame = tracks.plot.getBoundingClientRect();
            const at = columns.findIndex((column) => column.lines.some((line) => line.name === curve));
            const {scale} = columns[at].lines.find((line) => line.name === curve), box = tracks.boxes[at];
            const x = frame.left + box.x + box.width * placeOf(scale, value);
            return [x, frame.top + tracks.view.yOf(depth)];""",
            *(curve, value, depth),
        )

    def chart_point(self, x, y=None):
        return self.run(
            """const [x, y] = arguments, box = chart.canvas.getBoundingClientRect(), {frame} = chart;
            return [box.left + frame.xOf(x), box.top + (y === null ? frame.top + 30 : frame.yOf(y))];""",
            *(x, y),
        )

    def line(self, parameter, zone):
        """The curve, value and middle depth of a parameter's line in a zone."""
        return self.run(
            """const [name, zone] = arguments;
            const line = app.state.tracks.parameterLines.find(({parameter}) => parameter === name);
            const {top, base, value, varies} = line.segments.find(({own}) => own.zone === zone);
            const lines = app.state.tracks.columns.flatMap((column) => column.lines);
            const {depth} = lines.find((own) => own.name === line.curve).index;
            const row = depth.findIndex((own) => own >= (top + base) / 2);
            return [line.curve, varies ? line.values[row] : value, depth[row]];""",
            *(parameter, zone),
        )

    def errors(self):
        return [entry["message"] for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"]
