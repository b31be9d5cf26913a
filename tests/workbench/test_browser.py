"""The demo's study in a real browser, worked with the mouse and the keys."""

import csv
import os
from urllib.request import urlopen

import pytest

import petrokit as pk
from petrokit_demo import write_field
from workbench_browser import NoBrowser, Page, chromium, until, workbench

CONTROL, ENTER, ESCAPE, END = "\ue009", "\ue007", "\ue00c", "\ue010"  # as WebDriver spells these keys
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    try:
        with chromium() as started:
            yield started
    except (NoBrowser, ModuleNotFoundError) as reason:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(reason))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_field(made := tmp_path_factory.mktemp("demo"))
    return made


@pytest.fixture(scope="module")
def address(browser, folder):
    with workbench(".", cwd=folder) as printed:
        yield printed


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def page(browser, folder, address):
    """On the oil zone of the first well. After each test, undoing all of it must restore every byte."""
    before, opened = files(folder), Page(browser, address)
    opened.choose("#zone", "Oil")
    yield opened
    assert opened.errors() == []
    while opened.run("return app.state.undo"):
        opened.click("#undo")
    assert files(folder) == before
    browser.execute_script("sessionStorage.clear()")


def net_pay(page):
    return float(page.text("#headline strong").split()[0])


def changed(before, folder):
    """Each line that differs, as it was and as it is."""
    after = files(folder)
    assert after.keys() == before.keys()
    pairs = (zip(before[name].splitlines(True), after[name].splitlines(True), strict=True) for name in before)
    return [(old.decode(), new.decode()) for lines in pairs for old, new in lines if old != new]


def run_gives(petrokit, folder, tmp_path):
    petrokit("run", "study.toml", "--well", "SYN-1", "--no-html", "-o", tmp_path, cwd=folder)
    with (tmp_path / "report.csv").open(newline="") as report:
        return {row["name"]: row["value"] for row in csv.DictReader(report) if row["zone"] == "Oil"}


def assert_shows(page, reported):
    rows = [line.split("\t") for line in page.text("#figures").splitlines()]
    assert len(rows) >= 5
    for name, shown, *_ in rows:
        assert f"{float(reported[name]):.{len(shown.partition('.')[2])}f}" == shown


def type_at_end(page, text):
    page.element("#text").send_keys(CONTROL, END)
    page.element("#text").send_keys(text)


def test_dragging_the_clean_line_rewrites_that_number_and_a_run_agrees(page, folder, petrokit, tmp_path):
    before, pay = files(folder), net_pay(page)
    curve, value, depth = page.line("GR_CLEAN", "Oil")
    picture = page.run("return document.getElementById('curves').toDataURL()")
    page.drag(page.point(curve, value, depth), page.point(curve, 50, depth))
    assert changed(before, folder) == [("SYN-1,Oil,25\n", "SYN-1,Oil,50\n")]
    assert net_pay(page) > pay
    assert float(page.text("#headline .change")) == pytest.approx(net_pay(page) - pay, abs=0.11)
    assert page.run("return document.getElementById('curves').toDataURL()") != picture
    assert_shows(page, run_gives(petrokit, folder, tmp_path))
    page.click("#undo")
    assert (files(folder), net_pay(page)) == (before, pay)
    page.element("body").send_keys(CONTROL, "y")
    page.settle()
    assert changed(before, folder) == [("SYN-1,Oil,25\n", "SYN-1,Oil,50\n")]


def test_a_cut_off_in_the_script_changes_in_that_number_alone(page, folder):
    before = files(folder)
    page.choose("#scope", "New values: all wells")
    curve, value, depth = page.line("VSH_CUTOFF", "Oil")
    page.drag(page.point(curve, value, depth), page.point(curve, 0.7, depth), modifiers=8)  # with Shift
    assert changed(before, folder) == [("param VSH_CUTOFF = 0.4\n", "param VSH_CUTOFF = 0.7\n")]
    assert "VSH_CUTOFF = 0.7" in page.text("#mirror .changed")


def test_a_click_or_a_drag_that_is_escaped_changes_nothing(page, folder):
    before = files(folder)
    curve, value, depth = page.line("GR_CLEAN", "Oil")
    start, end = page.point(curve, value, depth), page.point(curve, 50, depth)
    page.drag(start, start)
    page.hold(start, end)
    assert page.text("#tip").startswith("GR_CLEAN = 50 gAPI\nin Oil → parameters.csv, for this well")
    page.element("body").send_keys(ESCAPE)
    page.mouse("mouseReleased", *end)
    page.settle()
    assert files(folder) == before


def test_dragging_a_top_rewrites_its_depth_and_a_run_agrees(page, folder, petrokit, tmp_path):
    before, pay = files(folder), net_pay(page)
    top = pk.read_study(folder)["SYN-1"].zones["Oil"].top.m_as("m")
    page.drag(page.point("GR", 140, top), page.point("GR", 140, top + 20.5))
    moved = pk.read_study(folder)["SYN-1"].zones["Oil"].top.m_as("m")
    assert moved == pytest.approx(top + 20.5, abs=0.2) and net_pay(page) < pay
    lines = changed(before, folder)
    assert lines and all(
        new == old.replace(f"{top:g}", f"{moved:g}") and "SYN-1" in old for old, new in lines
    )
    assert_shows(page, run_gives(petrokit, folder, tmp_path))


def test_a_typed_cell_and_the_water_line_are_saved(page, folder):
    cell = page.element("[aria-label='RW in Oil']")
    cell.click()
    cell.send_keys("0.05", ENTER)
    page.settle()
    assert "SYN-1,Oil,25,0.05\n" in (folder / "parameters.csv").read_text()
    page.click("#chart-kinds :nth-child(2)")
    page.drag(page.chart_point(0.05 / 0.2**2, 0.2), page.chart_point(0.1 / 0.2**2, 0.2))
    assert "SYN-1,Oil,25,0.1\n" in (folder / "parameters.csv").read_text()
    page.drag(page.chart_point(0.1 / 0.04**2, 0.04), page.chart_point(0.1 / 0.04**1.7, 0.04))
    assert "SYN-1,Oil,25,0.1,1.7\n" in (folder / "parameters.csv").read_text()


def test_a_typing_slip_is_marked_and_the_last_result_stays(page, folder):
    pay = net_pay(page)
    type_at_end(page, "X = RHOB + SW_CUTOF")
    page.settle()
    assert (page.text("#mirror .error"), net_pay(page)) == ("SW_CUTOF", pay)
    assert page.element("#stale").is_displayed() and page.text("#stale").startswith("Out of date")
    assert (folder / "interpretation.pk").read_text().endswith("\nX = RHOB + SW_CUTOF")
    page.click("#script-messages .fix")
    assert not page.element("#stale").is_displayed() and page.text("#script-status") == "no errors"
    assert page.text("#gutter p:last-child .unit") == "g/cm3"
    assert page.element("#headers [title^='X ']").is_displayed()


def test_an_outside_edit_is_picked_up(page, folder):
    script, pay = folder / "interpretation.pk", net_pay(page)
    script.write_bytes(script.read_bytes().replace(b"VSH_CUTOFF = 0.4", b"VSH_CUTOFF = 0.1"))
    until(lambda: net_pay(page) < pay)
    assert page.element("#text").get_property("value") == script.read_text()


def test_a_second_tab_never_overwrites_the_first(page, browser, folder, address):
    script, first = folder / "interpretation.pk", browser.current_window_handle
    # The first tab's typing is held back, as on a slow line, until the second has saved its own.
    page.run(
        """const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (text) {
          WebSocket.prototype.send = send;
          window.release = () => this.send(text);
        };"""
    )
    type_at_end(page, "# first")
    until(lambda: page.run("return Boolean(window.release)"))
    browser.switch_to.new_window("tab")
    type_at_end(second := Page(browser, address), "# second")
    second.settle()
    browser.close()
    browser.switch_to.window(first)
    page.run("window.release()")
    until(lambda: page.text("#saved") == "Not saved")
    assert script.read_text().endswith("\n# second")
    assert page.element("#text").get_property("value").endswith("\n# first")
    page.element("#keep-mine").click()
    page.settle()
    other = folder / "interpretation_conflict.pk"
    assert script.read_text().endswith("\n# first") and other.read_text().endswith("\n# second")
    other.unlink()


def test_a_selection_lights_up_its_depths_and_the_cursor_reads_the_log(page, folder):
    zone = pk.read_study(folder)["SYN-1"].zones["Oil"]
    depth, gamma = zone.depth.values, zone["GR"].values
    page.click("#chart-kinds :nth-child(3)")
    page.drag(page.chart_point(60), page.chart_point(80))
    assert page.run("return chart.selectedCount") == pytest.approx(
        ((gamma >= 60) & (gamma <= 80)).sum(), abs=1
    )
    for row in (abs(gamma - 70).argmin(), gamma.argmin()):
        page.run("tracks.view.show(arguments[0] - 1, arguments[0] + 1); tracks.paint()", depth[row])
        page.mouse("mouseMoved", *page.point("GR", 140, depth[row]))
        until(lambda row=row: page.text("#headers [title^='GR '] output") == f"{gamma[row]:.3g}")
        is_lit = """const overlay = document.getElementById('overlay').getContext('2d');
            return overlay.getImageData(46, tracks.view.height / 2 - 4, 1, 1).data[3] > 0;"""
        assert page.run(is_lit) == (60 <= gamma[row] <= 80)


def test_zooming_keeps_the_depth_under_the_pointer_and_a_spike_at_any_scale(page):
    def in_view():
        return page.run("return [tracks.view.top, tracks.view.base]")

    (x, y), (top, base) = map(round, page.point("GR", 140, 2440)), in_view()
    held = page.run("return tracks.view.depthAt(arguments[0])", y - page.element("#plot").rect["y"])
    page.mouse("mouseWheel", x, y, deltaX=0, deltaY=-300, modifiers=2, button="none", buttons=0)  # with Ctrl
    until(lambda: in_view()[1] - in_view()[0] < (base - top) / 2)
    assert page.point("GR", 140, held)[1] == pytest.approx(y, abs=1)
    left = page.element("#plot").rect["x"] + 20
    page.drag((left, page.point("GR", 0, 2438)[1]), (left, page.point("GR", 0, 2443)[1]))
    assert in_view() == pytest.approx([2438, 2443], abs=0.1)
    thinned = """const {groupsOf, rangesOf} = await import('./thinning.js');
        const depth = Float64Array.from({length: 300000}, (_, row) => row);
        const values = Float32Array.from(depth, (row) => (row === 123457 ? 9 : row < 1000 ? NaN : 1));
        const index = {depth, upper: depth.map((d) => d - 0.5), lower: depth.map((d) => d + 0.5)};
        const view = {top: 0, base: 300000, height: 600, yOf: (d) => d / 500, depthAt: (y) => 500 * y};
        const {high} = rangesOf(values, groupsOf(index, view));
        return Array.from(high, (v) => (Number.isNaN(v) ? null : v));"""
    assert page.run(thinned) == [None] * 2 + [1] * 244 + [9] + [1] * 353


def test_typing_that_cannot_be_saved_stays_and_says_so(page, folder):
    (script := folder / "interpretation.pk").chmod(0o444)
    try:
        type_at_end(page, "# mine")
        until(lambda: page.text("#saved") == "Not saved")
        assert "read-only" in page.text("#banner")
    finally:
        script.chmod(0o644)
    page.element("#banner button").click()
    page.settle()
    assert script.read_text().endswith("\n# mine")
    page.element("#text").send_keys(CONTROL, "z")
    until(lambda: "# mine" not in page.element("#text").get_property("value"))
    page.settle()
    assert "# mine" not in script.read_text()


def test_an_output_shows_its_equation_and_curves_come_and_go(page):
    page.element("#headers [title^='VSH ']").click()
    assert "VSH = vsh_linear(GAMMA_RAY, GR_CLEAN, GR_SHALE)" in page.text("#menu")
    assert "Oil: 25 [gAPI]" in page.text("#menu")
    page.click("#menu .row button")
    assert page.text("#headers [title^='VSH ']") is None
    page.element("#add-curve").click()
    page.click("#menu input[value=VSH]")
    assert page.text("#headers [title^='VSH ']")


def test_the_other_well_is_shown_against_vertical_depth(page, folder):
    page.choose("#well", "SYN-2")
    page.click("#depths :nth-child(2)")
    well = pk.read_study(folder)["SYN-2"]
    tops = {top["name"]: top["depth"] for top in page.run("return app.state.tracks.tops")}
    assert tops["Oil"] == pytest.approx(well.survey.at(well.zones["Oil"].top)["TVDSS"].values[0], abs=0.01)


def test_the_study_is_run_and_the_zone_is_printed(page, folder):
    page.element("#run").click()
    assert page.text("#command") == "petrokit run interpretation.pk study.toml -o interpretation_results"
    page.element("#run-start").click()
    until(lambda: page.text("#run-outcome a"))
    assert [line for line in page.text("#run-wells").splitlines() if "SYN" in line] == ["SYN-1", "SYN-2"]
    with urlopen(page.element("#run-outcome a").get_property("href")) as report:
        assert report.read() == (folder / "interpretation_results" / "report.html").read_bytes()
    page.element("#run-dialog .close").click()
    page.element("#print").click()
    page.element("#print-start").click()
    until(lambda: page.text("#print-outcome a"))
    with urlopen(page.element("#print-outcome a").get_property("href")) as pdf:
        assert pdf.read() == (folder / "prints" / "SYN-1_Oil_1-500.pdf").read_bytes() != b""
    page.element("#print-dialog .close").click()


def test_names_show_as_text(page, folder):
    tops = folder / "tops.csv"
    original = tops.read_bytes()
    type_at_end(page, f'report NOTE = \'{MARKUP}\'{ENTER}"{MARKUP}" = 2*GR{ENTER}param "{MARKUP}2" = 1')
    tops.write_bytes(original.replace(b"Water", MARKUP.encode()))
    try:
        until(lambda: MARKUP in page.text("#zone") and MARKUP in page.text("#headers"))
        page.settle()
        assert MARKUP in page.text("#parameters") and MARKUP in page.text("#script-messages")
        assert page.run("return document.querySelectorAll('img').length") == 1  # the bar's own icon
    finally:
        tops.write_bytes(original)


def test_the_page_is_not_given_without_the_secret(page, browser, address):
    browser.get(address.rsplit("/", 2)[0])
    assert page.text("body") == "Open the whole address that petrokit open printed."
    assert all("403" in error for error in page.errors())
    Page(browser, address)
