"""quicklook, with no options, against other people's interpretations. `pytest -s` prints the figures."""

from functools import cache

import numpy as np
import pytest

import petrokit as pk

VOLVE = {
    "19 A": ("volve/19A_logs.csv", "volve/19A_cpi.las"),
    "19 SR": ("volve/19SR_logs.las", "volve/19SR_cpi.las"),
    "F-12": ("volve/F12_logs.las", "volve/F12_cpi.las"),
    "F-1 B": ("volve/F1B_logs.las", "volve/F1B_cpi.las"),
    "F-15 C": ("binary/volve_F15C_logs.dlis", "binary/volve_F15C_cpi.dlis"),
}
script = cache(pk.compile)


def nearest(curve, well):
    """The curve's nearest sample at each of the well's depths; null beyond its ends."""
    theirs, ours = curve.depth.to("m").values, well.depth.to("m").values
    rows = np.searchsorted((theirs[1:] + theirs[:-1]) / 2, ours)
    return np.where((ours < theirs[0] - 0.1) | (ours > theirs[-1] + 0.1), np.nan, curve.values[rows])


def compare(name, run, porosity, sw, net):
    """The rms errors over their net rock, then in metres: their pay, and what we add or miss."""
    net = net & ~np.isnan(porosity + sw)
    errors = [(run.well[ours].values - theirs)[net] for ours, theirs in (("PHIT", porosity), ("SW", sw))]
    assert np.isnan(errors[1]).mean() < 0.01
    thickness, pay = run.well.sample_thickness().to("m").values, net & (sw <= 0.5)
    figures = [np.sqrt(np.nanmean(error**2)) for error in errors]
    figures += [thickness[pay].sum(), thickness[pay != (run.well["PAY"].values == 1)].sum()]
    print(name, *(f"{figure:.3f}" for figure in figures), f"possible {run['NET_POSSIBLE_PAY'].m_as('m'):.1f}")
    return figures


def test_five_volve_wells(data):
    figures = []
    for name, files in VOLVE.items():
        well, answers = (pk.read(data / file) for file in files)
        sand = (answers if "SAND_FLAG" in answers else well)["SAND_FLAG"]
        porosity, sw, net = (nearest(curve, well) for curve in (answers["PHIF"], answers["SW"], sand))
        run = script("quicklook").run(well)
        assert not any("water zone" in warning for warning in run.warnings)
        figures.append(compare(name, run, porosity, sw, net == 1))
    porosity, sw, pay, wrong = np.transpose(figures)
    assert porosity.mean() <= 0.025
    assert sw.mean() <= 0.075
    assert (wrong / pay).max() <= 0.15


@pytest.mark.parametrize("number", [4, 5, 10, 6, 24, 30])
def test_costa_wells_and_which_have_no_water_zone(data, number):
    well = pk.read(data / f"costa/HW-{number}.las")
    run = script("quicklook").run(well)
    porosity, sw = (well[name].to("v/v").values for name in ("PHIE", "SW"))
    porosity_error, sw_error, *_ = compare(f"HW-{number}", run, porosity, np.minimum(sw, 1), porosity >= 0.1)
    is_oil_filled = number in (6, 24, 30)
    assert any("no water zone" in warning for warning in run.warnings) == is_oil_filled
    assert porosity_error < 0.03
    assert sw_error < (0.07 if is_oil_filled else 0.2)


def test_the_flat_gamma_ray_of_f12_is_not_evaluated(data):
    well = script("quicklook").run(pk.read(data / "volve/F12_logs.las")).well
    flat = well.depth.values > 3515
    assert np.isnan(well["VSH"].values[flat]).all()
    assert np.isnan(well["RESERVOIR"].values[flat]).all()


@pytest.mark.parametrize("name", ["E-3H", "F-1H"])
def test_porosity_in_another_field(data, name):
    well = pk.read(data / f"norne/{name}.las")
    net = (well["PHIF"].values > 0.1) & (well["VSH"].values < 0.5)
    error = (script("quicklook").run(well).well["PHIT"].values - well["PHIF"].values)[net]
    print(name, f"{np.sqrt(np.nanmean(error**2)):.3f}")
    assert np.sqrt(np.nanmean(error**2)) < 0.03
