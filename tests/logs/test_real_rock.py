"""Net sand against the core of seven turbidite wells, velocity in Namorado, and the neutron conversion."""

import csv
from functools import cache

import numpy as np
import pytest

import petrokit as pk

script = cache(pk.compile)

# From core depth to log depth, in metres. They were fitted by correlation, and are not published.
FIRST = {"204-19-3A": 1.0, "204-19-6": 0.1, "204-20-1": 3.0, "204-20-3": -2.3}
KEPT_ASIDE = {"204-20-2": 1.6, "204-20a-7": 3.2, "205-21b-3": 1.6}
SHIFTS = FIRST | KEPT_ASIDE


@pytest.fixture(scope="module")
def wells(data):
    folder = data / "thinbed"
    return {n: pk.read(folder / f"{n}_logs.las", tables={"core": folder / f"{n}_core.csv"}) for n in SHIFTS}


@pytest.fixture(scope="module")
def cores(data):
    """Log depth and sand flag at every described centimetre, read without petrokit."""
    found = {}
    for name, shift in SHIFTS.items():
        with (data / "thinbed" / f"{name}_core.csv").open(encoding="utf-8") as file:
            slices = [
                ((centimetre + 0.5) / 100 + shift, bed["lithology"] in ("s", "os", "bs", "is"))
                for bed in csv.DictReader(file)
                for centimetre in range(round(100 * float(bed["top"])), round(100 * float(bed["base"])))
                if bed["lithology"] != "nc"
            ]
        found[name] = np.transpose(slices)
    return found


@pytest.fixture(scope="module")
def uncored_runs(wells):
    return {name: script("net_thickness").run(well) for name, well in wells.items()}


@pytest.fixture(scope="module")
def cored_runs(wells):
    return {name: script("sand_proportion").run(well) for name, well in wells.items()}


def errors(runs, cores, curve, names):
    """The mean absolute error in net/gross by well, and in 2 m stretches that are 20 to 80 % sand."""
    by_well, mixed = [], []
    for name in names:
        well, (depth, sand) = runs[name].well, cores[name]
        error = np.interp(depth, well.depth.values, well[curve].values) - sand
        by_well.append(error.mean())
        stretches = (depth - depth[0] + 1e-6) // 2
        for rows in (stretches == stretch for stretch in np.unique(stretches)):
            if rows.sum() >= 100 and 0.2 <= sand[rows].mean() <= 0.8:
                mixed.append(error[rows].mean())
    return np.abs(by_well).mean(), np.abs(mixed).mean()


def test_the_recommended_count_is_within_its_targets_with_no_options(uncored_runs, cores):
    by_well, mixed = errors(uncored_runs, cores, "SAND_FRACTION", SHIFTS)
    assert by_well <= 0.05
    assert mixed <= 0.19
    assert not any(run.warnings for run in uncored_runs.values())


@pytest.mark.parametrize(
    ("curve", "names", "stated"),
    [
        ("SAND_FRACTION", FIRST, (0.020, 0.14)),
        ("SAND_FRACTION", KEPT_ASIDE, (0.073, 0.26)),
        ("SAND_THOMAS_STIEBER", SHIFTS, (0.082, 0.19)),
        ("PARN", SHIFTS, (0.338, 0.35)),
    ],
)
def test_the_stated_errors_without_core(uncored_runs, cores, curve, names, stated):
    assert errors(uncored_runs, cores, curve, names) == pytest.approx(stated, abs=0.006)


def test_core_is_read_and_placed_with_no_options(cored_runs, cores):
    for name, run in cored_runs.items():
        sand = cores[name][1]
        assert run["DESCRIPTION"].described.m_as("m") == pytest.approx(len(sand) / 100)
        assert run["DESCRIPTION"].sand.m_as("m") == pytest.approx(sand.sum() / 100)
        assert run["FIT"].coarse.shift.m_as("m") == pytest.approx(SHIFTS[name], abs=0.2)
        assert 1 <= run["FIT"].drdn_threshold < 6
        assert not any("no zone" in warning for warning in run.warnings)


def ranked(run, method, column):
    table = run["RANKING"].methods
    return table[column].values[list(table["METHOD"].values).index(method)]


@pytest.mark.parametrize(
    ("method", "stated"),
    [
        ("SAND_FRACTION", (0.042, 0.115, 0.174)),
        ("SAND_THOMAS_STIEBER", (0.082, 0.135, 0.163)),
        ("PARN", (0.018, 0.135, 0.140)),
        ("PARN_FITTED_FILTER", (0.078, 0.163, 0.197)),
        ("PARN_FILTERED", (0.330, 0.354, 0.359)),
        ("CUTOFF", (0.140, 0.220, 0.285)),
        ("CUTOFF_FITTED_FILTER", (0.081, 0.213, 0.253)),
        ("CUTOFF_FILTERED", (0.257, 0.351, 0.347)),
        ("DRDN_FITTED", (0.102, 0.213, 0.310)),
        ("PARN_BY_FLUID", (0.196, 0.251, 0.175)),
    ],
)
def test_the_stated_errors_on_core_left_out(cored_runs, method, stated):
    found = [
        np.mean([abs(ranked(run, method, column)) for run in cored_runs.values()])
        for column in ("BIAS", "ERROR", "MIXED_ERROR")
    ]
    assert found == pytest.approx(stated, abs=0.002)


def test_a_fit_carried_to_another_well_is_worse_than_no_fit(cored_runs, cores):
    misses = []
    for source, run in cored_runs.items():
        for name in SHIFTS.keys() - {source}:
            well, (depth, sand) = cored_runs[name].well, cores[name]
            parn = well.models.apply_fit(run["FIT"].coarse, "PHID", "VSH").values.clip(0, 1)
            misses.append(np.mean(np.interp(depth, well.depth.values, parn) - sand))
    assert np.abs(misses).mean() == pytest.approx(0.21, abs=0.006)


def test_a_long_shaly_section_is_overcounted_against_the_operators_lithology(data):
    well = script("net_thickness").run(pk.read(data / "las_field/massape_7mp22.las")).well
    lithology = well["Lith_new"].values
    named = ~np.isnan(lithology)
    assert np.mean(lithology[named] == 49) == pytest.approx(0.26, abs=0.005)  # the code of the clean rock
    assert np.nanmean(well["SAND_FRACTION"].values[named]) == pytest.approx(0.37, abs=0.005)


def read_namorado(data, name):
    if name == "NA02":
        return pk.read(data / "namorado/NA02.txt", units={"DEPT": "m"})
    units = {"COL1": "m", "COL2": "us/ft", "COL3": "gAPI", "COL6": "g/cm3"}
    well = pk.read(data / "namorado/NA01A.dat", units=units)
    return well.with_curves(DT=well["COL2"], GR=well["COL3"], RHOB=well["COL6"])


@pytest.mark.parametrize(
    ("name", "interval", "stated", "r", "held_out", "published_misses"),
    [
        ("NA02", (3025, 3120), (4.907, -0.0568, -0.0360), 0.648, 446, (-138, 455)),
        ("NA01A", (2988, 3105), (4.894, -0.0685, -0.0310), 0.853, 265, (28, 271)),
    ],
)
def test_velocity_in_namorado_beside_the_published_fit(
    data, name, interval, stated, r, held_out, published_misses
):
    top, base = pk.Q(interval, "m")
    run = script("velocity_trends").run(read_namorado(data, name), {"TOP": top, "BASE": base})
    study, well = run["TRENDS"], run.well
    terms = [study.regressions[column].values[2] for column in ("CONSTANT", "POROSITY_SLOPE", "CLAY_SLOPE")]
    assert np.divide(terms, [1e3, 1e5, 1e5]) == pytest.approx(stated, rel=0.002)  # km/s and percent
    assert (np.sqrt(study.r2), study.cv_rmse.m_as("m/s")) == pytest.approx((r, held_out), rel=0.002)

    studied = ~np.isnan(well["VP_FIT"].values)
    vp, porosity, clay = (well[curve].values[studied] for curve in ("VP", "PHIE", "VSH"))
    assert terms == pytest.approx(np.linalg.lstsq(np.column_stack([np.ones(len(vp)), porosity, clay]), vp)[0])
    miss = pk.models.vp_namorado(porosity, clay).m_as("m/s") - vp
    assert (miss.mean(), pk.rms(miss)) == pytest.approx(published_misses, abs=1)


@pytest.mark.parametrize(
    ("matrix", "theirs", "nearly_all", "worst"),
    [("sandstone", "NPHI_SAN", 0.4, 1.6), ("dolomite", "NPHI_DOL", 3.15, 3.15)],
)
def test_the_neutron_conversion_against_the_contractors_three_curves(data, matrix, theirs, nearly_all, worst):
    well = pk.read(data / "las_field/p135.las")
    miss = np.abs(
        pk.models.porosity_neutron(well["NPHI_LIM"], matrix).m_as("%") - well[theirs].to("%").values
    )
    miss = miss[~np.isnan(miss)]
    assert len(miss) == 4710
    assert np.percentile(miss, 99) < nearly_all
    assert miss.max() < worst
