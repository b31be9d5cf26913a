import base64
import json
import os
import shutil
import tracemalloc

import attrs
import numpy as np
import pytest

import petrokit as pk
from petrokit._language.outcome import Parameter, Row, Run
from petrokit._objects.curve import Provenance
from petrokit._plots.report import Chapter, well_page, write_report
from petrokit._plots.report.log_pages import intervals_of
from plots.pictures import well_of, zone

NAMES = ["<script>document.title='ran'</script>", "$x^$", '"><img src=missing.png onerror=alert(1)>']


@attrs.frozen(eq=False, repr=False)
class Fit(pk.Result):
    slope: pk.Quantity
    verdict: str
    points: pk.Table

    def draw(self, figure):
        figure.add_subplot(title=self.verdict).plot(1 / len(self.verdict))


def run_of(name):
    """A run in which everything that a user can name has this name."""
    history = Provenance(equations=(f"{name} = GR/100",), inputs={"GR": name}, parameters={name: name})
    output = pk.Curve(name, [0.3, 0.9, 0.6], name, provenance=history)
    well = well_of(name=name, zones=[zone(name, 1000, 1001)], GR=pk.Q([30, 90, 60], "gAPI"), **{name: output})
    return Run(
        well=attrs.evolve(well, header={"FLD": name}, warnings=[f"file: {name}"]),
        outputs=(name,),
        report=(
            Row(name, name, "NET", 1.5, "m"),
            Row(name, "ALL", "NET", 2.5, "m"),
            Row(name, "ALL", name, name, ""),
        ),
        results={
            name: Fit(
                pk.Q("2 mD"),
                name,
                pk.Table({name: [name]} | {f"COLUMN_{at}": [-1.2345e-5] for at in range(20)}),
            )
        },
        parameters=(
            Parameter(name, "RW", "0.03 ohm.m", "zone"),
            Parameter("ALL", "RW", "0.05 ohm.m", "script"),
        ),
        inputs={name: "GR"},
        notes=(f"note: {name}",),
        warnings=(f"warning: {name}",),
    )


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    runs = [run_of(name) for name in NAMES]
    pages = [(run.well.name, well_page(run)) for run in runs]
    rows = [*(row for run in runs for row in run.report), Row("FIELD", "ALL", "NET", 7.5, "m")]
    failures = [(NAMES[0], NAMES[2])]
    chapters = [
        Chapter(NAMES[0], "\n".join(NAMES), pages, rows, failures),
        Chapter("second", "X = 1", pages[:1]),
    ]
    write_report(path, chapters)
    return path


@pytest.fixture(scope="module")
def browser(report):
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    driver = shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("Chromium and chromedriver are not both installed")
    webdriver = pytest.importorskip("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in ("--headless=new", "--disable-background-networking", "--window-size=1200,900"):
        options.add_argument(flag)
    if os.name == "posix":
        options.add_argument("--no-sandbox")  # containers lack what the sandbox needs
        options.add_argument("--disable-dev-shm-usage")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SE_OFFLINE", "true")
        with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chromium:
            chromium.get_log("performance")  # drops the requests of the start page
            chromium.get(report.as_uri())
            yield chromium


def texts(browser, selector):
    return browser.execute_script(
        "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText)", selector
    )


def test_chromium_logs_no_error_and_requests_nothing(browser, report):
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
    asked = {request["request"]["url"] for request in requests if request["documentURL"] == report.as_uri()}
    assert {url for url in asked if not url.startswith("data:")} == {report.as_uri()}
    assert browser.get_log("browser") == []


def test_names_show_as_text(browser):
    assert texts(browser, "script") == []
    assert browser.title == "Interpretation report"
    assert texts(browser, "article > h3") == [*NAMES, NAMES[0]]
    assert texts(browser, "#c0 .script li") == NAMES
    assert texts(browser, ".failures td") == [NAMES[0], NAMES[2]]
    for name, page in zip(NAMES, texts(browser, "#c0 article"), strict=True):
        for expected in ("warning: {0}", "file: {0}", "note: {0}", "{0} = GR/100", "{0} [{0}]", "Field {0}"):
            assert expected.format(name) in page
        assert f"RW\t0.03 ohm.m\t{name}\tzone block" in page
        assert "0.05 ohm.m\telsewhere\tscript" in page


def test_every_picture_loads_and_every_link_leads_somewhere(browser):
    assert browser.execute_script("return [...document.images].map(i => i.naturalWidth > 0)") == [True] * 8
    targets = "return [...document.links].map(a => document.querySelector(a.hash).firstChild.innerText)"
    assert browser.execute_script(targets) == [NAMES[0], "second", *NAMES]


def test_many_wells_open_on_a_field_table(browser):
    rows = [row.split("\t")[:2] for row in texts(browser, "#c0 > .table tr")]
    assert rows == [["well", "NET [m]"], *([name, "2.5"] for name in NAMES), ["FIELD", "7.5"]]
    assert texts(browser, "#c1 > .table") == []


def test_it_prints_within_the_width_of_the_paper(browser):
    assert base64.b64decode(browser.print_page()).startswith(b"%PDF")
    paper = {"width": 703, "height": 1000, "deviceScaleFactor": 1, "mobile": False}  # A4 less its margins
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", paper)
    try:
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 703
    finally:
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_a_picture_that_fails_becomes_a_warning_and_the_figures_stay():
    page = well_page(
        Run(well=well_of(), results={"FIT": Fit(pk.Q("2 mD"), "", pk.Table({"A": np.arange(99)}))})
    )
    assert "could not be drawn. ZeroDivisionError" in page
    assert "2 mD" in page
    assert "99 rows, too many to show" in page
    assert "<img" not in page


def test_a_reported_plot_replaces_the_automatic_one():
    well = well_of(GR=pk.Q([30, 90, 60], "gAPI"))
    page = well_page(Run(well=well, results={"MINE": pk.models.log_layout(pk.models.track("GR", "DTS"))}))
    assert page.count("<img") == page.count('<img alt="MINE"') == 1
    assert "leaves out DTS" in page


def test_a_thin_reservoir_in_a_long_well_gets_a_plot_of_its_own():
    rows = np.arange(1000)
    well = well_of(VSH=pk.Q(rows / 1000, "v/v"), SW=pk.Q(np.where(rows > 900, 0.3, np.nan), "v/v"))
    assert well_page(Run(well=well, outputs=("VSH", "SW"))).count("<img") == 2


def test_a_long_well_gets_a_close_up_of_its_last_flag():
    depth = np.arange(1000.0, 4000)
    well = well_of(depth, BAD=depth < 1200, PAY=(depth == 1500) | (abs(depth - 3100) <= 50))
    close_up, _ = intervals_of(Run(well=well, outputs=("BAD", "PAY")))
    assert close_up == (2965, 3235, "The 250 m with the most PAY.")


def test_memory_does_not_grow_with_the_wells(tmp_path):
    pages = ((f"W-{at}", "x" * 500_000) for at in range(200))
    tracemalloc.start()
    write_report(tmp_path / "report.html", [Chapter("field", "", pages)])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (tmp_path / "report.html").stat().st_size > 100_000_000 > 10 * peak
    (tmp_path / "report.html").unlink()


def test_an_interrupted_report_leaves_the_old_one(tmp_path):
    def pages():
        yield "A-1", "<p>page</p>"
        raise KeyboardInterrupt

    (tmp_path / "report.html").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        write_report(tmp_path / "report.html", [Chapter("field", "", pages())])
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
