"""Every public file, against its publisher's figures and against lasio and dlisio."""

from pathlib import Path

import lasio
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import petrokit as pk

STANDARD_EXAMPLE = (3, 1669.75, 1670, "m")
EDITED = (
    "bracketed_units comma_decimal cp1252 cyrillic_unit duplicate_mnemonic missing_mnemonic missing_null "
)
EDITED += "missing_vers tab_delimited utf16_bom utf8_bom"
# Rows, least and greatest index, and its unit.
EXPECTED = {
    **{f"las_oddities/{name}.las": STANDARD_EXAMPLE for name in EDITED.split()},
    **{f"las_standard/{name}.las": STANDARD_EXAMPLE for name in ("v12", "v12_api", "v20", "v30_spec")},
    "binary/dillson1_013.las": (412, 270420, 295080, "0.1in"),
    "binary/dillson1_013.lis": (412, 270420, 295080, "0.1in"),
    "binary/uk_206_05a_3.dlis": (2301, 16677259, 17597260, "ms"),
    "binary/volve_F15C_cpi.dlis": (2908, 1098000, 1272420, "0.1in"),
    "binary/volve_F15C_logs.dlis": (4346, 1007880, 1268580, "0.1in"),
    "binary/volve_mudlog.lis": (3946, 145, 4090, "m"),
    "las_field/f03_02.las": (14069, 9.906, 2153.865, "m"),
    "las_field/kgs_collingwood.las": (5, 1783.5, 1784.5, "ft"),
    "las_field/kgs_wellington_v30.las": (9341, 580, 5247.5, "ft"),
    "las_field/massape_7mp22.las": (30772, 9.925, 3087.025, "m"),
    "las_field/p135.las": (4951, 197.5104, 951.8904, "m"),
    "las_field/scorpio_e1.las": (2732, 0.05, 136.6, "m"),
    "las_oddities/cmr_channels.las": (5, 7506, 7508, "ft"),
    "las_oddities/comments_in_data.las": (4, 0.3, 0.6, "m"),
    "las_oddities/dots_in_names.las": (3, 1669.75, 1670, "ft"),
    "las_oddities/null_as_text.las": (10, 2450, 2454.5, "ft"),
    "las_oddities/rule_in_header.las": (1, 27.5, 27.5, "ft"),
    "las_oddities/run_on_numbers.las": (5, 7684, 7686, "ft"),
    "las_oddities/tenth_inch.las": (8063, 890160, 986904, "0.1in"),
    "las_oddities/text_in_data.las": (2, 1500.24, 1500.35, "m"),
    "las_oddities/v30_table.las": (161, 0, 160, ""),
    "las_oddities/zero_depth.las": (24, 0, 0, "m"),
    "las_standard/v12_minimal.las": (2, 634.875, 635, "m"),
    "las_standard/v12_wrapped.las": (5, 909.5, 910, "m"),
    "las_standard/v20_minimal.las": (2, 634.875, 635, "m"),
    "las_standard/v20_time.las": (6, 0, 1.5, "s"),
    "las_standard/v20_wrapped.las": (2, 909.875, 910, "m"),
    "nmr/cmr_bakken.las": (1343, 9849, 10520, "ft"),
    "nmr/cmr_core.csv": (56, 4481.95, 4647.1, ""),
    "nmr/cmr_log.csv": (573, 4481, 4767, ""),
    "nmr/cpmg_bunter.txt": (23148, 0.108, 2500, ""),
    "nmr/cpmg_rwth.dat": (2500, 0.00016, 0.8, ""),
    "nmr/mril_b2.las": (1131, 13650.27, 14215.27, "ft"),
    "nmr/mril_bins.csv": (51, 7177, 7202, ""),
    "nmr/volve_F1_lwd_nmr.json": (10446, 2539, 3583.5, "m"),
    "rockphysics/boreas1.las": (10012, 200, 5205.5, "m"),
    "rockphysics/boreas1_checkshot.txt": (212, 507.1, 5114, ""),
    "rockphysics/lab_bakken_density.dat": (16, 7570, 11280, "ft"),
    "rockphysics/lab_bakken_velocity.dat": (16, 7570, 11280, "ft"),
    "rockphysics/qsi_well2.csv": (4117, 2013.3, 2640.5, ""),
    "rockphysics/qsi_well2.txt": (4117, 2013.3, 2640.5, "m"),
    "rockphysics/qsi_well2_density.txt": (2702, 2013.4, 2425, ""),
    "rockphysics/qsi_well2_frm.csv": (1968, 2100.1, 2399.9, ""),
    "rockphysics/qsi_well2_helium_porosity.txt": (25, 2158, 2177.5, ""),
    "rockphysics/qsi_well2_sw.txt": (2702, 1988.4, 2400, "m"),
    "survey/well9.csv": (121, 0, 7922, "ft"),
    "survey/wellpath_report.csv": (80, 0, 2267, "m"),
    "volve/19A_checkshot.txt": (185, 0, 3246.9, ""),
    "volve/19A_core.csv": (728, 3838.6, 3999.95, ""),
    "volve/19A_cpi.las": (3008, 3666.592, 4124.858, "m"),
    "volve/19A_facies.xlsx": (3834, 2186, 4131, "m"),
    "volve/19A_first_cpi.lis": (1982, 3795.1, 4097, "m"),
    "volve/19A_logs.csv": (4101, 3500, 4124.9, "m"),
    "volve/19A_survey.txt": (314, 0, 4131, ""),
    "volve/19SR_core.json": (218, 3643, 4383, "m"),
    "volve/19SR_cpi.las": (7013, 3549.701, 4618.33, "m"),
    "volve/19SR_logs.las": (29754, 102.1568, 4636.514, "m"),
    "volve/F11T2_vsp_time_depth.txt": (249, 689.6, 4530, "m"),
    "volve/F12_cpi.las": (2650, 3102.102, 3505.81, "m"),
    "volve/F12_logs.las": (25899, 239.8776, 4186.733, "m"),
    "volve/F1B_cpi.las": (2610, 3204, 3464.9, "m"),
    "volve/F1B_logs.las": (21445, 197.9, 3465.97, "m"),
    "volve/F1B_pressure.json": (10, 3247, 3330, "m"),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_opens_as_published_and_survives_las(data, name, tmp_path):
    rows, least, greatest, unit = EXPECTED[name]
    well = pk.read(data / name)
    assert (len(well), well.depth.unit) == (rows, unit)
    assert_allclose([well.depth.values.min(), well.depth.values.max()], [least, greatest], atol=0.05)
    well.write(tmp_path / "out.las")
    again = pk.read(tmp_path / "out.las")
    assert {line for line in well.header.lines if line.mnemonic != "WELL"} <= set(again.header.lines)
    assert again.name == well.name
    assert (list(again.tables), list(again.zones)) == (list(well.tables), list(well.zones))
    for ours, theirs in zip(again.curves.values(), well.curves.values(), strict=True):
        assert (ours.name, ours.unit, ours.description) == (theirs.name, theirs.unit, theirs.description)
        assert_array_equal(ours.values, theirs.values)


# Where lasio 0.32 fails or misreads, and how. Every other LAS file is compared with it.
LASIO_IS_WRONG = {
    "kgs_wellington_v30.las": "comma-delimited data lands in the depth curve",
    "null_as_text.las": "-1.#IND becomes -1",
    "rule_in_header.las": "refused",
    "run_on_numbers.las": "numbers that run together become null",
    "text_in_data.las": "a clock time stays the index",
    "utf16_bom.las": "refused",
    "v30_spec.las": "refused",
}
UNDECLARED_NULLS = {
    "f03_02.las": [-9999],
    "scorpio_e1.las": [-2324.28],
    "missing_null.las": [-999.25],
    "F-1H.las": [-999, -920.9082, -916.3849],
}
LAS_FOLDERS = "binary costa las_field las_oddities las_standard nmr norne rockphysics thinbed volve"


@pytest.mark.parametrize("folder", LAS_FOLDERS.split())
def test_every_las_file_agrees_with_lasio_where_lasio_is_right(data, folder):
    paths = [path for path in sorted((data / folder).glob("*.las")) if path.name not in LASIO_IS_WRONG]
    assert paths
    for path in paths:
        well, las = pk.read(path), lasio.read(str(path))
        ours = well.to_pandas().reset_index()
        assert ours.shape == (len(las.curves[0].data), len(las.curves)), path.name
        for curve, (_, column) in zip(las.curves, ours.items(), strict=True):
            # lasio keeps the nulls that a file does not declare.
            undeclared = np.isin(curve.data, UNDECLARED_NULLS.get(path.name, ()))
            assert_array_equal(
                column, np.where(undeclared, np.nan, curve.data), f"{path.name} {curve.mnemonic}"
            )


@pytest.mark.parametrize("name", ["volve/F12_cpi.las", "las_standard/v12_wrapped.las", "nmr/cmr_bakken.las"])
def test_headers_agree_with_lasio(data, name):
    well, las = pk.read(data / name), lasio.read(str(data / name))
    assert well.name == las.well.WELL.value
    assert [line.mnemonic for line in well.header.lines] == [
        i.original_mnemonic for i in [*las.well[4:], *las.params]
    ]


@pytest.mark.parametrize(
    "pattern",
    ["thinbed/*.las", "norne/E-3H.las", "volve/F1*_cpi.las", "las_field/[mp]*.las", "nmr/cmr_bakken.las"],
)
def test_sound_logs_get_no_warning(data, pattern):
    assert {pk.read(path).warnings for path in data.glob(pattern)} == {()}


def test_files_without_rows(data):
    for name in ("las_oddities/header_only.las", "las_standard/v30.las"):
        well = pk.read(data / name)
        assert (len(well), "no ~A section" in well.warnings[0]) == (0, True)
    with pytest.raises(pk.FileError, match=r"representation code \(234\) in curve RHDT"):
        pk.read(data / "binary/dillson1_049.lis")


def test_particular_oddities(data):
    assert min(np.nanmin(c.values) for c in pk.read(data / "las_field/f03_02.las").curves.values()) > -999
    assert pk.read(data / "volve/F1B_logs.las")["RHOB"].unit == "g/cm3"
    assert pk.read(data / "las_field/kgs_wellington_v30.las").zones["Heebner"].top.m_as("ft") == 2406
    run_on = pk.read(data / "las_oddities/run_on_numbers.las")
    assert run_on["C05"].values[1:4].tolist() == [101130.188, -19508.961, 116238.453]
    assert pk.read(data / "las_standard/v30_spec.las")["NMR"].axis.magnitude.tolist() == [0, 5, 10, 15, 20]
    velocities = pk.read_table(data / "rockphysics/lab_bakken_velocity.dat")
    assert (velocities["Vsh_90"].unit, np.isnan(velocities["Vp_45"].values[0])) == ("km/s", True)


def test_a_script_runs_on_logs_that_state_no_units(data):
    script = Path(__file__).parents[2] / "scripts" / "net_thickness.pk"
    well = pk.compile(script.read_text(encoding="utf-8")).run(pk.read(data / "volve/F1B_logs.las")).well
    density, neutron = well["DEN"].values, well["NEU"].values
    assert well["DRDN"].valid > 1_000
    assert_allclose(well["DRDN"].values, (density - 2) / 0.05 - (0.45 - neutron) / 0.03, atol=1e-9)


def test_echo_trains_are_one_array(data):
    assert pk.read(data / "nmr/mril_echoes.xlsx")["ECHOA"].values.shape == (401, 500)


def test_lis_agrees_with_an_independent_conversion(data):
    ours, theirs = (pk.read(data / f"binary/dillson1_013.{suffix}") for suffix in ("lis", "las"))
    fast = ours.tables["log1_x3"]
    assert list(ours.curves) == list(theirs.curves)
    assert_array_equal(fast.depth.values[::3], ours.depth.values)
    assert_array_equal(fast["MSFL"].values[::3], ours["MSFL"].values)
    for name in set(ours.curves) - set(fast.columns):
        assert_allclose(ours.curves[name].values, theirs.curves[name].values, atol=0.00051, rtol=1e-6)


def test_picks_give_f12_its_own_zones(data):
    zones = pk.read(data / "volve/F12_cpi.las", tops=data / "volve/picks.dat").zones
    assert (zones["Hugin"].top.m_as("m"), zones["Hugin"].base.m_as("m")) == (3126, 3280.34)
    assert zones["Utsira"].top.m_as("m") == 887.5  # the pilot's is 882.45
    assert (zones["Draupne"].gross().m_as("m"), zones["Heather"].gross().m_as("m")) == (0, 15)  # eroded
    assert len(pk.read_table(data / "volve/picks.dat")) == 409


@pytest.mark.parametrize(
    ("name", "north", "east"),
    [
        ("volve/F12_survey.txt", "Y_Offset_NS", "X_Offset_EW"),
        ("volve/F1B_survey.txt", "Y_Offset_NS", "X_Offset_EW"),
    ],
)
def test_surveys_give_the_contractors_positions(data, name, north, east):
    stations, report = pk.read_survey(data / name).stations, pk.read_table(data / name)
    for ours, theirs in (("TVD", "TVD"), ("NORTH", north), ("EAST", east)):
        assert_allclose(stations[ours].values, report[theirs].values, rtol=0, atol=0.02)


def test_merging_two_grids_of_one_well(data):
    well = pk.read(data / "volve/F1B_logs.las", merge=[data / "volve/F1B_cpi.las"])
    cpi = pk.read(data / "volve/F1B_cpi.las")
    expected = np.interp(well.depth.values, cpi.depth.values, cpi["PHIF"].values, np.nan, np.nan)
    both = ~np.isnan(expected)
    assert both.sum() > 1_000
    assert_allclose(well["PHIF"].values[both], expected[both], atol=1e-4)
    assert set(well["SAND_FLAG"].values[both]) == {0, 1}


def test_the_picks_give_the_datum_and_expose_another_wells_survey(data):
    volve = data / "volve"
    own, other = (
        pk.read(volve / "F1B_logs.las", tops=volve / "picks.dat", survey=volve / f"{name}_survey.txt")
        for name in ("F1B", "F12")
    )
    assert own.survey.datum.m_as("m") == pytest.approx(54.9, abs=0.02)
    doubted = [any("differs by up to" in warning for warning in well.warnings) for well in (own, other)]
    assert doubted == [False, True]


def test_a_well_named_without_its_bore_is_offered_all_its_bores(data):
    with pytest.raises(pk.FileError, match="15/9-19 SR"):
        pk.read(data / "volve/19SR_logs.las", tops=data / "volve/picks.dat")


def test_a_stated_unit_that_the_values_contradict_is_doubted(data):
    well = pk.read(data / "volve/F1B_logs.las", units={"NEU": "%"})
    assert any("NEU is labelled %, but its values look like v/v" in warning for warning in well.warnings)
