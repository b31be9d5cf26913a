"""Many wells: totals, failures, parameters and resuming."""

import numpy as np
import pytest

import petrokit as pk
from small_wells import well_of

SCRIPT = """
param CUT = 0.1
let PAY = PHIE >= CUT
X = PHIE*2
report NET = thickness(PAY)
report PHI_H = integral(PHIE, PAY)
report MEAN_PHI = PHI_H/NET
report MEAN_SW = mean(SW, where = PAY, weight = PHIE)
report BEST = highest(PHIE)
report MIDDLE = percentile(PHIE, 50)
"""


def write(path, name, rows, porosity, sw, unit="ft"):
    depth = pk.Q(1000.5 + np.arange(rows), "ft").to(unit)
    path.parent.mkdir(exist_ok=True)
    pk.Well(name, depth, {"PHIE": pk.Q([porosity] * rows, "v/v"), "SW": pk.Q([sw] * rows, "v/v")}).write(path)


@pytest.fixture
def field(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "wells/a.las", "A-1", 50, 0.195, 0.25)
    write(tmp_path / "wells/b.las", "B-2", 20, 0.165, 0.30, "m")
    (tmp_path / "tops.csv").write_text(
        "well,name,top [ft],base [ft]\nA-1,Up,1000,1010\nA-1,Low,1010,1050\nB-2,Up,1000,1020\n"
    )
    (tmp_path / "s.pk").write_text(SCRIPT)
    return tmp_path


def run(wells="wells", output=None, script="s.pk", **options):
    return pk.run_field(script, wells, output, html=False, **options)


def test_field_adds_sums_before_dividing(field):
    result = run(tops="tops.csv")
    figures = {name: result.value(name).magnitude for name in ("NET", "PHI_H", "MEAN_PHI", "MEAN_SW", "BEST")}
    assert figures == pytest.approx(
        {"NET": 70, "PHI_H": 13.05, "MEAN_PHI": 0.1864, "MEAN_SW": 0.263, "BEST": 0.195}, rel=2e-3
    )
    assert result.value("NET").unit == "ft" and result.value("NET", well="B-2").unit == "m"
    assert result.value("MEAN_PHI", "Up").magnitude == pytest.approx((10 * 0.195 + 20 * 0.165) / 30)
    assert result.value("NET", "Low").magnitude == pytest.approx(40)
    with pytest.raises(KeyError, match="Nothing called MIDDLE"):
        result.value("MIDDLE")


def test_total_is_withheld_or_qualified_where_wells_differ(field):
    wells = [well_of(PHIE=[0.2, 0.2]), well_of(PHIE=[0.1, 0.1]), well_of(PHIE=[np.nan] * 2)]
    result = run(wells, script=pk.compile("report H = integral(PHIE); report V = H*percentile(PHIE, 50)"))
    assert result.wells == ("A-1", "A-1 (A-1_2)", "A-1 (A-1_3)")
    assert result.value("H").magnitude == pytest.approx(0.6)
    assert "leaves out the wells where it is null: A-1 (A-1_3)" in result.warnings[0]
    assert "V has no field total" in result.warnings[-1]


def test_bad_well_is_reported_and_the_rest_finish(field, petrokit):
    (field / "wells/0_broken.las").write_bytes(b"\x00\x01" * 100)
    well_of(GR=[1, 2]).write(field / "wells/c.las")
    done = petrokit("run", "s.pk", "wells", "-o", "out", "--jobs", "2", cwd=field, status=1)
    assert (
        "error: 0_broken.las" in done.stderr and "no curve PHIE" in done.stderr and "2 failed" in done.stderr
    )
    assert sorted(path.name for path in (field / "out").glob("*.las")) == ["a.las", "b.las"]
    assert "FIELD,ALL,NET,70" in (field / "out/report.csv").read_text()
    assert "0_broken.las" in (field / "out/report.html").read_text(encoding="utf-8")


def test_wells_of_one_name_never_overwrite_each_other(field):
    write(field / "other/A.las", "A-1", 10, 0.3, 0.1)
    result = run(["wells/a.las", "other/*.las", "wells/../wells/a.las"], "out")
    assert result.wells == ("A-1", "A-1 (A_2)")
    assert [len(pk.read(field / "out" / name)) for name in ("a.las", "A_2.las")] == [50, 10]


@pytest.mark.parametrize(
    "table",
    [
        "well,zone,CUT [%]\n,Low,20\nb,,17\n",
        "Field parameters\n\nWell;Zone;cut;comment\n;;%;\n*;low;20,0;tight\nB 2;ALL;17,0;\n",
        "well,zone,CUT [%],Remarks\n,,-,\n,Low,1e1 + 10,tight\nb,,17,\n",
        "well,zone,name,value [%]\n,Low,CUT,20\nB-2,,CUT,17\n",
        "well,zone,name,value,unit\n,Low,CUT,0.2,\nB-2,,CUT,17,%\n",
        "zone,well,CUT\nLow,,0.01\nLow,A-1,20 %\nUp,B-2,0.17\n",
    ],
)
def test_parameter_table(field, table):
    (field / "p.csv").write_text(table)
    result = run(tops="tops.csv", parameter_table="p.csv")
    assert [result.value("NET", well=well).m_as("ft") for well in result.wells] == pytest.approx([10, 0])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("well,CUTT\nA-1,0.2\n", "Did you mean CUT"),
        ("well,CUT\nA-1,0.2\nA-1,0.3\n", "twice"),
        ("well,CUT [%]\n,v/v\nA-1,0.2\n", "two units"),
        ("name,CUT\nA-1,0.2\n", "no column called well"),
    ],
)
def test_faulty_parameter_table_is_refused(field, table, message):
    (field / "p.csv").write_text(table)
    with pytest.raises(pk.FileError, match=message):
        run(parameter_table="p.csv")


def test_parameter_table_that_matches_nothing_warns_and_percent_as_fraction_fails(field):
    (field / "p.csv").write_text("well,zone,CUT\nC-3,,0.2\nA-1,Middle,0.2\nB-2,,17\n")
    with pytest.warns(pk.PetrokitWarning) as caught:
        result = run(tops="tops.csv", parameter_table="p.csv")
    said = " ".join(str(warning.message) for warning in caught)
    assert "C-3" in said and "no zone 'Middle'" in said
    assert "PHIE is a fraction" in result.failures["b.las"]


def test_file_of_one_well_is_not_given_to_all(field):
    for stem, angle in (("a", 0), ("b", 60)):
        (field / f"{stem}_path.csv").write_text(f"MD [ft],INC [deg],AZI [deg]\n0,{angle},0\n2000,{angle},0\n")
    script = pk.compile("report H = thickness_tvd(TRUE)")
    assert run(script=script, survey="{stem}_path.csv").value("H").m_as("ft") == pytest.approx(50 + 10)
    with pytest.raises(pk.PetrokitError, match="does not say which well"):
        run(script=script, survey="a_path.csv")


def test_bare_depth_is_refused_among_wells_of_two_units_before_anything_is_written(field):
    with pytest.raises(pk.PetrokitError, match="A-1 is in ft and B-2 is in m"):
        run(output="out", script=pk.compile("X = DEPTH > 1010"))
    assert not list(field.glob("out/*.las")) and not (field / "out/report.csv").exists()


def test_rerun_skips_only_what_is_finished_and_unchanged(field):
    def rewritten(**options):
        def stamps():
            return {path.name: path.stat().st_mtime_ns for path in field.glob("out/*.las")}

        before = stamps()
        result = run(output="out", **options)
        assert result.report == run(**options).report
        return sorted(name for name, stamp in stamps().items() if before.get(name) != stamp)

    assert rewritten() == ["a.las", "b.las"]
    assert rewritten() == []
    write(field / "wells/b.las", "B-2", 20, 0.166, 0.30, "m")
    assert rewritten() == ["b.las"]
    (field / "out/a.las").write_text("edited")
    assert rewritten() == ["a.las"]
    (field / "out/.petrokit/b.json").write_text('{"key": ')
    assert rewritten() == ["b.las"]
    assert rewritten(parameters={"CUT": 0.11}) == ["a.las", "b.las"]
    (field / "s.pk").write_text(SCRIPT + "Y = 1")
    assert rewritten(parameters={"CUT": 0.11}) == ["a.las", "b.las"]


def test_the_fields_zones_are_in_order_and_one_zone_is_listed_by_well(field):
    tops = "A-1,Up,1000\nA-1,Low,1010\nB-2,Up,1000\nB-2,Middle,1004\nB-2,Low,1015\n"
    (field / "tops.csv").write_text(f"well,name,top [ft]\n{tops}")
    (field / "s.pk").write_text(
        "report H [ft] = thickness(TRUE)\nzone Up; report NET [ft] = thickness(TRUE); end"
    )
    result = run(tops="tops.csv")
    zones = [row.zone for row in result.report if (row.well, row.name) == ("FIELD", "H")]
    assert zones == ["Up", "Middle", "Low", "ALL"]
    heading, *lines = str(result).split("\n\n")[-1].splitlines()
    assert "Up: NET [ft]" in heading
    assert {line.split()[0]: line.split()[-1] for line in lines} == {
        "A-1": "10.0",
        "B-2": "4.0",
        "FIELD": "14.0",
    }
