"""Vertical thickness where the hole passes through the horizontal, against the exact circle."""

import numpy as np
import pytest

import petrokit as pk


@pytest.mark.parametrize("step", [0.5, 170])
@pytest.mark.parametrize(("top", "base"), [(100, 800), (850, 1100), (899, 902), (950, 1200)])
def test_a_zone_on_an_arc_that_turns_upwards(step, top, base):
    survey = pk.Survey(pk.Q([0, 700, 1200], "m"), [0, 70, 120], [0, 0, 0])
    zones = [pk.Zone("A", f"{top} m", f"{base} m")]
    well = pk.Well("A-1", pk.Q(np.arange(0, 1200, step), "m"), survey=survey, zones=zones)
    md = np.linspace(top, base, 300_001)
    exact = np.abs(np.diff(np.sin(np.radians(md / 10)))).sum() * 1800 / np.pi
    assert well.zones["A"].gross(vertical=True).m_as("m") == pytest.approx(exact, abs=1e-3)
