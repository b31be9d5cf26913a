"""The arguments that many models share, each with its unit and range."""

from typing import Annotated, Any

import numpy as np

import petrokit as pk

Fraction = Annotated[pk.Array, "v/v", pk.valid(0, 1)]
Porosity = Annotated[Fraction, pk.curve("PHIE")]
ShaleVolume = Annotated[Fraction, pk.curve("VSH")]
Modulus = Annotated[pk.Array, "GPa", pk.valid(0)]
Density = Annotated[pk.Array, "g/cm3", pk.valid(0, 25)]
BulkDensity = Annotated[pk.Array, "g/cm3", pk.valid(0.5, 6), pk.curve("RHOB")]
Vp = Annotated[pk.Array, "m/s", pk.valid(100, 12000), pk.curve("VP")]
Vs = Annotated[pk.Array, "m/s", pk.valid(0, 12000), pk.curve("VS")]
Pressure = Annotated[pk.Array, "MPa", pk.valid(0)]
Flag = Annotated[pk.Array, ""]
# A whole curve also brings its depths.
VpLog = Annotated[pk.Curve, "m/s", pk.curve("VP")]
DensityLog = Annotated[pk.Curve, "g/cm3", pk.curve("RHOB")]


def to_six_digits(value: Any) -> pk.Quantity | None:
    """To six digits, so that a saved file can be read."""
    if value is None:
        return None
    exact = pk.Q(value)
    return pk.Q(np.vectorize(lambda number: float(f"{number:.6g}"))(exact.magnitude), exact.unit)
