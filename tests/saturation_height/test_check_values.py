"""Each equation against a value worked out apart from this code."""

import numpy as np
import pytest

import petrokit as pk
from petrokit import Q, models


@pytest.mark.parametrize(
    ("model", "arguments", "value", "unit"),
    [
        ("height_above_free_water", (Q(10, "psi"), Q(300, "kg/m3")), 23.4357, "m"),
        ("leverett_j", (Q(10, "psi"), 0.2, 100, Q(26, "dyn/cm")), 1.86283, ""),
        ("bulk_volume_thomeer", (Q(100, "psi"), Q(20, "%"), Q(10, "psi"), 0.3), 14.8164, "%"),
        ("bulk_volume_thomeer", (Q(9, "psi"), Q(20, "%"), Q(10, "psi"), 0.3), 0, "%"),
        ("perm_thomeer", (Q(20, "%"), Q(10, "psi"), 0.3), 75.8275, "mD"),
        ("perm_swanson", (Q(5, "%"), Q(10, "psi")), 123.575, "mD"),
        ("throat_radius_winland", (0.2, 100), 6.08009, "um"),
        ("flow_zone_indicator", (0.2, 100), 2.80850, "um"),
        ("throat_radius", (Q(1, "MPa"),), 0.734, "um"),
        ("capillary_pressure_reservoir", (Q(1, "bar"), Q(72, "mN/m"), Q(50, "dyn/cm")), 50 / 72, "bar"),
        ("adhesion_tension", ("air-mercury",), 367, "dyn/cm"),
        ("adhesion_tension", ("air-brine",), 72, "dyn/cm"),
        ("adhesion_tension", ("laboratory oil-brine",), 42, "dyn/cm"),
        ("adhesion_tension", ("oil-brine",), 26, "dyn/cm"),
        ("adhesion_tension", ("gas-brine",), 50, "dyn/cm"),
    ],
)
def test_check_value(model, arguments, value, unit):
    assert models[model](*arguments).m_as(unit) == pytest.approx(value, rel=5e-6)


@pytest.mark.parametrize(
    ("function", "terms", "sw"),
    [
        ("leverett", {"a": 0.5, "b": 1, "swirr": 0.4, "swirr_slope": -0.1}, 0.2 + 0.8 * 0.5 / 1.86283),
        ("brooks_corey", {"entry_pressure": Q(2.5, "psi"), "b": 0.5, "swirr": 0.2}, 0.6),
        ("brooks_corey", {"entry_pressure": Q(11, "psi"), "b": 0.5, "swirr": 0.2}, 1),
        ("thomeer", {"entry_pressure": Q(1, "psi"), "g": 0.3}, 1 - 14.8164 / 20),
        ("cuddy", {"a": 0.2, "b": -0.5}, 23.4357**-0.5),
    ],
)
def test_each_function_at_10_psi_and_below_free_water(function, terms, sw):
    model = models.saturation_height(
        function, models.saturation_function(**terms), free_water_level=Q(2000, "m")
    )
    found = models.sw_from_height(model, Q([2000 - 23.4357, 2000, 2010, np.nan], "m"), 0.2, 100)
    assert found.magnitude == pytest.approx([sw, 1, 1, np.nan], rel=1e-5, nan_ok=True)


@pytest.mark.parametrize(
    ("function", "terms", "fault"),
    [
        ("cuddy", {"a": 0.2, "b": 0.5}, "would rise with height"),
        ("leverett", {"a": 0.2, "b": -1}, "would rise with height"),
        ("thomeer", {"a": 0.2, "b": 1}, "takes entry_pressure"),
    ],
)
def test_wrong_coefficients_are_refused(function, terms, fault):
    with pytest.raises(pk.PetrokitError, match=fault):
        models.saturation_height(function, models.saturation_function(**terms))
