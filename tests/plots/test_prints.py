"""True scale, vertical depth and headings. Distances are read from the PDF's own drawing commands."""

import re
import zlib

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk
from petrokit._plots.content.depth_axis import scale_ratio
from petrokit._plots.content.depth_labels import depth_columns
from petrokit._plots.content.layout import as_tracks
from petrokit._plots.content.log_sheet import View, plan_sheet
from plots.pictures import label_faults, line, well_of, words, zone

MM = 25.4 / 72  # in a point
GREEN = rb"0 0\.6196\d* 0\.45098\d*\s+RG"  # sets the pen to gamma ray's colour


def marked_well(marks, unit="m", base=1400):
    """Gamma ray is flat but for a spike at each mark."""
    depth = np.arange(1000, base + 0.1, 0.25)
    return well_of(pk.Q(depth, unit), GR=pk.Q(np.where(np.isin(depth, marks), 140.0, 20.0), "gAPI"))


def sloping(well, inclination=60):
    path = pk.Survey(
        pk.Q([0, 5000], "m"), [inclination] * 2, [0, 0], tie_in=pk.Q([0, 0, 0], "m"), datum="25 m"
    )
    return well.with_survey(path)


def measured(path):
    """Each page's size, and the heights of the spikes on each, in mm."""
    data = path.read_bytes()
    assert b"UserUnit" not in data
    sizes = [(float(w) * MM, float(h) * MM) for w, h in re.findall(rb"/MediaBox \[ 0 0 (\S+) (\S+) \]", data)]
    spikes = []
    for stream in re.findall(rb"stream\n(.*?)\nendstream", data, re.DOTALL):
        text = b" ".join(zlib.decompress(stream).split())
        if pen := re.search(GREEN, text):
            drawn = re.search(rb"((?:\S+ \S+ [ml] )+)S", text[pen.end() :])[1]
            x, y = np.array(re.findall(rb"(\S+) (\S+) [ml]", drawn), dtype=float).T
            spikes.append(y[x > x.min() + 30] * MM)
    return sizes, spikes


@pytest.mark.parametrize(
    ("unit", "scale", "millimetres"),
    [("m", 200, 1500), ("m", "1:500", 600), ("ft", "5in", 15 * 25.4), ("ft", 200, 457.2), ("m", "2 in", 500)],
)
def test_a_distance_on_the_pdf_agrees_with_its_scale(tmp_path, unit, scale, millimetres):
    marked_well([1050, 1350], unit).plot(tmp_path / "print.pdf", scale=scale)
    _, [(upper, lower)] = measured(tmp_path / "print.pdf")
    assert upper - lower == pytest.approx(millimetres, abs=0.01)


def test_a_print_against_vertical_depth_is_to_scale_in_that_depth(tmp_path):
    sloping(marked_well([1050, 1350])).plot(tmp_path / "print.pdf", scale=500, depth="TVDSS")
    _, [(upper, lower)] = measured(tmp_path / "print.pdf")
    assert upper - lower == pytest.approx(300_000 * np.cos(np.radians(60)) / 500, abs=0.01)


@pytest.mark.parametrize(("paper", "size"), [("A4", (210, 297)), ("letter", (215.9, 279.4))])
def test_pages_keep_the_scale_and_lose_nothing(tmp_path, paper, size):
    marks = np.arange(1005, 1300, 10)
    first = marked_well(marks, base=1300).plot(tmp_path / "print.pdf", scale=500, paper=paper)
    sizes, spikes = measured(tmp_path / "print.pdf")
    assert sizes == [pytest.approx(size, abs=0.01)] * 3
    assert sum(map(len, spikes)) == len(marks)
    for page in spikes:
        assert -np.diff(page) == pytest.approx(20, abs=0.01)
    assert label_faults(first) == []
    assert any(re.fullmatch(r"1000 to 11\d0 m, page 1 of 3", text) for text in words(first))


def test_many_tracks_turn_the_paper_and_too_many_are_refused():
    well = marked_well([], base=1020)
    assert well.plot(layout=["GR"] * 13, scale=200, paper="A4").get_figwidth() == pytest.approx(297 / 25.4)
    with pytest.raises(pk.PetrokitError, match="do not fit across A4"):
        well.plot(layout=["GR"] * 20, scale=200, paper="A4")


@pytest.mark.parametrize(
    ("text", "ratio"), [(200, 200), ("1/500", 500), ("1:20", 20), ('5"', 240), ("1 inch to 100 ft", 1200)]
)
def test_scales_are_read_as_the_trade_writes_them(text, ratio):
    assert scale_ratio(text) == ratio


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.pdf", {"scale": 5}, "Write 5in for inches to 100 ft, or 1:5"),
        ("a.pdf", {"scale": "large"}, "is not a scale"),
        ("a.pdf", {"scale": 0}, "is not a scale"),
        ("a.pdf", {"paper": "A4"}, "Give a scale too"),
        ("a.pdf", {"scale": 200, "paper": "A3"}, "A4 or Letter"),
        ("a.png", {"scale": 200, "paper": "A4"}, "Only a PDF"),
        ("a.png", {"scale": 40}, "10.0 m long"),
        ("a.pdf", {"depth": "TVDSS"}, "Give --survey FILE and --datum"),
        ("a.pdf", {"depth": "time"}, "MD, TVD or TVDSS"),
        ("a.pdf", {"layout": "cpj"}, "or one of: cpi"),
    ],
)
def test_mistakes_are_explained_and_leave_no_file(tmp_path, name, options, message):
    with pytest.raises(pk.PetrokitError, match=message):
        marked_well([]).plot(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(20, 110), st.sampled_from(["MD", "TVD", "TVDSS"]), st.sampled_from([5, 20, 50]))
def test_each_depth_label_stands_where_the_survey_puts_it(final, depth, step):
    survey = pk.Survey(pk.Q([0, 900, 1400], "m"), [0, 10, final], [0, 0, 40], datum="25 m")
    sheet = plan_sheet(as_tracks(["GR"]), marked_well([]).with_survey(survey), view=View(depth=depth))
    own, other = depth_columns(sheet, step)
    assert np.array(own.labels, dtype=float) % step == pytest.approx(0)
    values = np.array(other.labels, dtype=float)
    md, vertical = (other.places, values) if depth == "MD" else (values, other.places)
    assert len(values)
    assert survey.at(pk.Q(md, "m"))[depth.replace("MD", "TVDSS")].values == pytest.approx(vertical, abs=0.01)


def test_a_hole_that_climbs_is_not_drawn_over_itself():
    survey = pk.Survey(pk.Q([0, 1000, 1400], "m"), [0, 70, 110], [0, 0, 0])  # level at 1200 m
    figure = marked_well([1100, 1300]).with_survey(survey).plot(depth="TVD")
    across, down = line(figure, "GR")
    assert down[across > 0.5] == pytest.approx(survey.at("1100 m")["TVD"].values, abs=0.01)
    assert "Between 1200 and 1400 m along the hole" in " ".join(words(figure))


def test_a_zone_against_vertical_depth_covers_that_zone():
    well = sloping(marked_well([])).with_zones([zone("Sand", 1100, 1200)])
    assert well.zones["Sand"].plot(depth="TVDSS").axes[-1].get_ylim() == pytest.approx((575, 525))


def test_the_heading_has_the_values_used_even_from_a_written_file(tmp_path):
    script = """
        param CLEAN = 25 [gAPI]
        param SHALE = percentile(GR, 100, over = 'well')
        zone Sand
          param CLEAN = 30 [gAPI]
        end
        VSH = (GR - CLEAN)/(SHALE - CLEAN)
    """
    well = attrs.evolve(marked_well([1010], base=1020), header={"FLD": "Turbot", "COMP": "UNKNOWN"})
    pk.compile(script).run(well.with_zones([zone("Sand", 1005, 1015)])).well.write(tmp_path / "A.las")
    figure = sloping(pk.read(tmp_path / "A.las")).plot(layout=["VSH"], scale=200)
    shown = set(words(figure))
    assert {"Turbot", "25 m above sea level", "1:200, printed at 100 %", "SHALE", "140 gAPI"} <= shown
    assert any("25 gAPI" in text and "Sand: 30 gAPI" in text for text in shown)
    assert "UNKNOWN" not in shown
    assert label_faults(figure) == []
