"""The pay summary's picture as SVG, which is how the report shows it."""

import base64
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import petrokit as pk


def summary_of(porosity, zone="Sand"):
    zones = [pk.Zone(zone, pk.Q(99.5, "ft"), pk.Q(101.5, "ft"))]
    well = pk.Well("A", pk.Q([100, 101, 102, 103], "ft"), zones=zones)
    return well.models.summarize_pay(porosity, 0.1, [0.2, 0.4, 0.5, 0.9], 0.1, 0.5, 0.6)


def elements(svg, name):
    return list(ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}" + name))


def test_read_against_its_own_labels_it_gives_the_curves_of_the_figure():
    summary = summary_of([0.25, 0.15, 0.3, 0.2])
    svg = summary._repr_svg_()
    lines = [
        np.array([p.split(",") for p in e.get("points").split()], float) for e in elements(svg, "polyline")
    ]
    drawn = iter(line for line in lines if len(line) > 40)
    labels = [e for e in elements(svg, "text") if re.fullmatch(r"[\d.]+", e.text)]
    for place, axes in enumerate(summary.plot().axes):
        row, column = divmod(place, 3)
        up = [e for e in labels if e.get("text-anchor") == "end" and (float(e.get("y")) > 275) == row]
        across = [
            e for e in labels if e.get("text-anchor") != "end" and (float(e.get("x")) - 60) // 280 == column
        ]
        to_y = np.polyfit([float(e.get("y")) - 4.5 for e in up], [float(e.text) for e in up], 1)
        to_x = np.polyfit([float(e.get("x")) for e in across], [float(e.text) for e in across], 1)
        for line in axes.lines[:2]:  # the zone and the whole well
            x, y = next(drawn).T
            np.testing.assert_allclose(np.polyval(to_x, x), line.get_xdata(), atol=0.001)
            np.testing.assert_allclose(np.polyval(to_y, y), line.get_ydata(), atol=0.004)
    assert next(drawn, None) is None


@pytest.mark.parametrize("porosity", [0.0, np.nan, 1e-9])
def test_a_well_without_pay_has_empty_axes(porosity):
    svg = summary_of(porosity)._repr_svg_()
    assert "nan" not in svg
    assert "Net pay [ft]" in [e.text for e in elements(svg, "text")]


def test_a_name_stays_text():
    assert "<b>&Sand" in [e.text for e in elements(summary_of(0.2, "<b>&Sand")._repr_svg_(), "text")]


def test_the_report_shows_it_without_loading_matplotlib(tmp_path):
    pk.Well("A", pk.Q([1, 2, 3], "m"), {"PHIE": pk.Q([0.2, 0.3, 0.1], "v/v")}).write(tmp_path / "a.las")
    (tmp_path / "pay.pk").write_text("report PAY = summarize_pay(PHIE, 0.1, 0.2, 0.1, 0.5, 0.6)")
    command = [sys.executable, "-X", "importtime", "-m", "petrokit", "run", "pay.pk", "a.las", "-o", "out"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "matplotlib" not in done.stderr
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    (source,) = re.findall(r'<img alt="PAY" src="data:image/svg\+xml;base64,([^"]*)"', page)
    assert b"Sensitivity to each cut-off" in base64.b64decode(source)
