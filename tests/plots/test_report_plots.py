"""What the report's log plots show. They are SVG, so their text and shapes can be read back."""

import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import petrokit as pk
from petrokit._language.outcome import Run
from petrokit._plots.report import Chapter, panel_extract, well_page, write_report
from plots.pictures import well_of, zone

SVG = "{http://www.w3.org/2000/svg}"


def pictures(page):
    return [
        ElementTree.fromstring(base64.b64decode(data)) for data in re.findall(r'xml;base64,([^"]+)', page)
    ]


def texts(picture):
    return [element.text for element in picture.iter(f"{SVG}text")]


def evaluated(name="A-1", top=3000):
    """2,500 m of hole with 60 m of pay, and more outputs than one plot holds."""
    depth, noise = np.arange(1000, 3500, 0.5), np.random.default_rng(0).normal(size=(9, 5000))
    sand = (depth >= top) & (depth < top + 60)
    outputs = {
        f"EXTRA_{unit}": pk.Q(row, unit)
        for unit, row in zip(["s", "kg", "MPa", "degC", "mV"], noise, strict=False)
    }
    outputs |= {
        "PHIE": pk.Q(np.where(sand, 0.25, 0.05), "v/v"),
        "SW": pk.Q(np.where(sand, 0.2, 1), "v/v"),
        "RW_USED": pk.Q(np.full(5000, 0.03), "ohm.m"),
        "PAY": sand,
        "ROUGH": depth < 1500,
    }
    gamma = np.where((depth > top + 20) & (depth < top + 40), 33, 80 + 5 * noise[-1])  # the tool stuck
    zones = [zone("Cover", 1000, top), zone("Sand", top, top + 60)]
    return Run(well=well_of(depth, name, zones, GR=pk.Q(gamma, "gAPI"), **outputs), outputs=tuple(outputs))


@pytest.fixture(scope="module")
def page():
    return well_page(evaluated())


def test_the_first_plot_has_porosity_saturation_and_pay_where_the_pay_is(page):
    assert {"PHIE", "SW", "PAY", "hydrocarbon", "2895 to 3165 m"} <= set(texts(pictures(page)[0]))


def test_a_constant_is_stated_and_has_no_track(page):
    assert "RW_USED = 0.03 ohm.m" in page
    assert not any("RW_USED" in text for picture in pictures(page) for text in texts(picture))


def test_a_quality_flag_stands_beside_its_log_at_its_depths(page):
    picture = pictures(page)[0]
    assert "flat: GR" in texts(picture)
    _, _, flags, *_ = picture.findall(f"{SVG}svg")  # after the zones and the gamma ray
    steps = np.array(re.findall(r"-?\d+", flags[-1].get("d")), dtype=float).reshape(-1, 2)
    depths = 2895 + 270 * np.cumsum(steps[:, 1]) / float(flags.get("height"))
    assert (depths.min(), depths.max()) == pytest.approx((3020, 3040), abs=0.6)


def test_a_fields_report_starts_with_the_panel_and_says_each_warning_once(tmp_path):
    runs = [evaluated("A-1"), evaluated("<B&2>", top=3200)]
    warnings = {"A-1": ["RT is null at 3 samples."], "<B&2>": ["RT is null at 9 samples."]}
    pages = [(run.well.name, "") for run in runs]
    write_report(
        tmp_path / "r.html", [Chapter("", "", pages, extracts=map(panel_extract, runs), warnings=warnings)]
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert {"A-1", "<B&2>", "MD, flattened on the top of Sand"} <= set(texts(*pictures(page)))
    assert page.index("<img") < page.index("<table")
    assert re.findall("RT is null[^<]*", page) == ["RT is null at 3 to 9 samples."]
