import csv
from pathlib import Path

import lasio
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit._study import find_wells
from petrokit._study.geomodel.averages import Average
from petrokit._study.geomodel.blocking import Blocked, Layering
from petrokit._study.geomodel.positions import find_wellhead, positions
from petrokit._study.geomodel.zone_codes import zone_codes, zone_intervals
from small_wells import well_of

# A straight hole, 60 degrees from the vertical and heading east. Each sample stands for 1 m of it.
FILES = {
    "study.toml": """format = 1
        tops = "tops.csv"
        datum = "20 m"
        wellhead = { x = "500000 m", y = "7000000 m" }
        [wells."A 1"]
        logs = "a.csv"
        survey = "survey.csv"
        [wells.B]
        logs = "b.csv"
        vertical = true
        """,
    "a.csv": """DEPTH [m],PHIE [%],SW [v/v],PERM [mD],KLOGV [mD],FACIES,NET,RT [ohm.m]
100.5,30,0.2,100,100,3,1,10
101.5,10,0.6,1,1,1,0,40
102.5,30,0.2,100,100,3,1,10
103.5,10,0.6,1,1,3,0,40
104.5,20,1,10,10,2,1,
105.5,20,1,10,10,2,1,
106.5,20,1,10,10,2,1,
107.5,20,1,10,10,2,1,5
""",
    "b.csv": "DEPTH [m],PHIE [v/v]\n50,0.1\n51,0.2\n52,0.3\n",
    "survey.csv": "MD [m],INC,AZI\n0,60,90\n200,60,90\n",
    "tops.csv": "well,zone,top [m],base [m]\nA 1,=Øvre sand,100,104\nA 1,Lower,104,108\n"
    "B,Cap,49.5,51\nB,=Øvre sand,51,52.5\n",
}


def rows(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8").splitlines()))


def numbers(row, *headings):
    return [float(row[heading]) for heading in headings]


def test_samples_have_their_positions_and_the_fields_zone_codes(files, command):
    files(FILES)
    command("export", "study.toml", "-o", "out", "--well", "A 1")
    las = lasio.read("out/A 1.las")
    assert las["X"] == pytest.approx(500000 + las.index * np.sqrt(3) / 2, abs=1e-3)
    assert las["Y"] == pytest.approx(7000000) and las["TVDSS"] == pytest.approx(las.index / 2 - 20)
    assert las["ZONE"].tolist() == [2] * 4 + [3] * 4  # 1 is Cap, which only the other well has
    assert las.params["ZONE_3"].value == "Lower" and las["PHIE"][0] == 0.3
    assert rows("out/A 1.csv")[0]["ZONE_NAME"] == "'=Øvre sand"
    lines = Path("out/A 1.rmswell").read_text(encoding="ascii").splitlines()
    assert lines[2:6] == [
        "A_1 500000.000 7000000.000 20.000",
        "9",
        "MD UNK lin",
        "ZONE DISC 1 Cap 2 =Ovre_sand 3 Lower",
    ]
    assert "FACIES DISC 1 1 2 2 3 3" in lines
    assert lines[17] == "500090.500 7000000.000 32.2500 104.5 3 0.2 1 10 10 2 1 -999"


def test_each_property_has_its_own_average(files, command):
    files(FILES)
    said = command("export", "study.toml", "-o", "out", "--block").stderr
    assert "note: A 1: These are null where under 50 % of a block has them: RT in 1 block." in said
    upper, lower = rows("out/A 1.csv")
    assert numbers(upper, "TOP [m]", "MD [m]", "BASE [m]", "TVDSS [m]") == [100, 102, 104, 31]
    assert numbers(upper, "PHIE [v/v]", "SW [v/v]", "NET [v/v]", "FACIES") == [0.2, 0.3, 0.5, 3]
    means = numbers(
        upper, "PERM [mD]", "PERM_GEOMETRIC [mD]", "PERM_HARMONIC [mD]", "KLOGV [mD]", "RT [ohm.m]"
    )
    assert means == pytest.approx([50.5, 10, 2 / 1.01, 2 / 1.01, 16])
    assert lower["RT [ohm.m]"] == ""  # known over a quarter of the zone
    assert np.loadtxt("out/A 1.rmswell", skiprows=16)[:, 3].tolist() == [100, 103.999, 104, 107.999]


def test_net_rock_coverage_and_chosen_averages(files, command):
    files(FILES)
    options = ["--block", "--net", "NET", "--coverage", "0.2", "--average", "perm=geometric"]
    command("export", "study.toml", "-o", "out", "--well", "A 1", *options)
    upper, lower = rows("out/A 1.csv")
    assert numbers(upper, "PHIE [v/v]", "SW [v/v]", "PERM [mD]", "NET [v/v]") == [0.3, 0.2, 100, 0.5]
    assert lower["RT [ohm.m]"] == "5" and "PERM_HARMONIC [mD]" not in lower


@pytest.mark.parametrize(("layers", "tops"), [("2", [100, 102, 104, 106]), ("1.5 m", [100, 103, 104, 107])])
def test_layers_are_measured_vertically(files, command, layers, tops):
    files(FILES)
    command("export", "study.toml", "-o", "out", "--well", "A 1", "--layers", layers, "--format", "csv")
    assert [numbers(row, "TOP [m]", "LAYER") for row in rows("out/A 1.csv")] == [
        [top, 1 + n % 2] for n, top in enumerate(tops)
    ]


@given(
    st.lists(st.tuples(st.floats(0.01, 0.4), st.floats(0, 1)), min_size=3, max_size=30), st.integers(1, 40)
)
def test_blocks_hold_the_same_pores_and_water_as_the_samples(samples, count):
    porosity, saturation = np.array(samples).T
    well = well_of(zones=[("Z", -0.5, len(samples) - 0.5)], PHIE=porosity, SW=saturation)
    blocked = Blocked(well, Layering(count=count).blocks(well), None, 1)
    pores = blocked.averaged(well["PHIE"], Average("arithmetic"))
    water = pores * blocked.averaged(well["SW"], Average("arithmetic", well["PHIE"]))
    assert [pores.mean(), water.mean()] == pytest.approx([porosity.mean(), (porosity * saturation).mean()])


def test_codes_follow_the_stratigraphy_and_not_the_depths():
    wells = [{"A": 3000, "B": 3100}, {"B": 100, "C": 200}, {"C": 10, "D": 20}]
    assert list(zone_codes(wells)) == ["A", "B", "C", "D"]
    assert sorted(zone_codes([{"A": 1, "B": 2}, {"B": 1, "A": 5}]).values()) == [1, 2]


def test_a_member_cuts_its_formation_in_two():
    well = well_of(zones=[("Fm", 0, 9), ("Mb", 3, 5)], GR=[1] * 10)
    assert zone_intervals(well) == [(0, 3, "Fm"), (3, 5, "Mb"), (5, 9, "Fm")]


def test_the_workbook_has_the_summary_and_its_parameters(files, command):
    script = "param CUT = 0.15\nPAY = PHIE > CUT\nreport H = thickness(PAY)\n"
    files({**FILES, "my.pk": script, "p.csv": "well,zone,CUT\nA 1,Lower,0.25\n"})
    command("export", "study.toml", "-o", "out", "--script", "my.pk", "--parameter-table", "p.csv")
    book = openpyxl.load_workbook("out/summary.xlsx")
    summary = list(book["Summary"].values)
    assert summary[0] == ("well", "zone", "H [m]") and book["Summary"]["B2"].data_type == "s"
    assert {("A 1", "=Øvre sand", 2), ("A 1", "Lower", 0), ("FIELD", "=Øvre sand", 3.5)} <= set(summary)
    assert ("A 1", "Lower", "CUT", 0.25, None, "0.25", "the parameter table") in book["Parameters"].values
    assert list(rows("out/B.csv")[0])[-1] == "PAY"


def test_a_well_with_no_position_is_never_given_one(files, command):
    files({**FILES, "study.toml": FILES["study.toml"].replace("vertical = true", "")})
    said = command("export", "study.toml", "-o", "out").stderr
    assert "B: Nothing gives its X and Y" in said and "vertical = true" in said
    assert np.isnan(lasio.read("out/B.las")["X"]).all() and not Path("out/B.rmswell").exists()
    command("export", "study.toml", "-o", "rms", "--format", "rms", status=1)


def test_only_an_earlier_export_is_replaced(files, command):
    files({**FILES, "mine/B.rmswell": "my own"})
    assert "not written by" in command("export", "study.toml", "-o", "mine", status=1).stderr
    assert Path("mine/B.rmswell").read_text() == "my own"
    command("export", "study.toml", "-o", "out")
    command("export", "study.toml", "-o", "out", "--format", "csv", "--step", "2 m")
    assert not list(Path("out").glob("*.las")) and [row["MD [m]"] for row in rows("out/B.csv")] == [
        "50",
        "52",
    ]
    pk.run_field("X = 2*PHIE", "study.toml", "run", html=False)
    assert "a run's results" in command("export", "study.toml", "-o", "run", status=1).stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--layers", "0"], "a count from 1"),
        (["--step", "0.5"], "with its unit"),
        (["--step", "1 m", "--block"], "not both"),
        (["--net", "NET"], "Give --block"),
        (["--block", "--net", "PERM"], "from 0 to 1"),
        (["--block", "--average", "PERM=geomtric"], "one of arithmetic, geometric"),
        (["--format", "petrel"], "las, csv, rms"),
        (["--curves", "PREM"], "Did you mean PERM"),
    ],
)
def test_mistakes(files, command, options, message):
    files(FILES)
    assert message in command("export", "study.toml", "-o", "out", "--well", "A 1", *options, status=1).stderr


def test_a_survey_in_feet_with_unlabelled_coordinates_in_metres(files):
    survey = "MD [ft],INC,AZI,Easting,Northing\n0,30,0,400000,6000000\n1000,30,0,400000,6000152.4\n"
    files({"a.csv": "DEPTH [ft],GR\n500,1\n1000,2\n", "s.csv": survey})
    source = find_wells("a.csv", {"survey": "s.csv"}).one()
    assert find_wellhead(source, source.read()) == (400000, 6000000, "m")


# The operator's own positions of the top of Hugin: MD, easting, northing and TVDSS.
@pytest.mark.parametrize(
    ("logs", "name", "pick"),
    [
        ("19A_cpi.las", "15/9-19 A", (3821.5, 436188.3, 6478714.3, 3012.99)),
        ("F1B_cpi.las", "15/9-F-1 B", (3245.4, 435433.3, 6479276.7, 2986.94)),
    ],
)
def test_positions_agree_with_the_operators_picks(data, logs, name, pick):
    folder = data / "volve"
    given = {"name": name, "tops": folder / "picks.dat", "survey": folder / f"{logs[:3]}_survey.txt"}
    source = find_wells(folder / logs, given).one()
    well = source.read()
    found = positions(well, find_wellhead(source, well), np.array(pick[:1]))
    assert [curve.values[0] for curve in found] == pytest.approx(pick[1:], abs=1)


def test_blocks_agree_with_the_operators_zone_figures(data, files, command):
    """Net to gross, porosity, saturation and permeability in the operator's report on 15/9-F-12."""
    files({})
    logs, flags = data / "volve" / "F12_cpi.las", data / "volve" / "F12_logs.las"
    options = ["--with", flags, "--tops", data / "volve" / "picks.dat", "--block", "--net", "SAND_FLAG"]
    command("export", logs, "-o", "out", "--format", "csv", *options)
    sleipner = next(row for row in rows("out/F12_cpi.csv") if row["ZONE_NAME"].startswith("Sleipner"))
    found = numbers(sleipner, "SAND_FLAG [v/v]", "PHIF [v/v]", "SW [v/v]", "KLOGH [mD]")
    assert found == pytest.approx([0.523, 0.160, 0.742, 660], rel=0.01)


def test_a_well_in_feet_is_written_in_the_first_wells_metres(files, command):
    files({**FILES, "b.csv": "DEPTH [ft],PHIE [v/v]\n165,0.1\n170,0.2\n"})
    assert "B: Its depths are converted" in command("export", "study.toml", "-o", "out").stderr
    first = numbers(rows("out/B.csv")[0], "MD [m]", "TVDSS [m]", "X [m]", "ZONE", "PHIE [v/v]")
    assert first == pytest.approx([50.292, 30.292, 500000, 1, 0.1])
