"""What a well's header says of its temperature, its water, and the scale of its density porosity."""

import re
from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import floats
from petrokit_logs.evaluation.recorded_scales import recorded_matrix
from petrokit_logs.evaluation.screening import flag_unsound

_SURFACE = 10.0  # degC
_USUAL_GRADIENT = 0.03  # degC/m
_POSSIBLE_GRADIENTS = (0.008, 0.1)


def header_value(well: pk.Well, mnemonics: str, unit: str, low: float, high: float) -> float:
    """The first of these items that has a unit of the right kind and a value in range. Else null."""
    for mnemonic in mnemonics.split():
        line = well.header.line(mnemonic)
        if line and (match := re.fullmatch(r"\s*(\d+(?:[.,]\d*)?|\.\d+)\s*(\S*)\s*", line.value)):
            written = line.unit or match[2]
            if unit == "degC":
                written = re.sub(r"(?i)^(?:deg|°)?[-_ ]?([CF])$", lambda m: "deg" + m[1].upper(), written)
            try:
                value = float(pk.Q(float(match[1].replace(",", ".")), written).m_as(unit))
            except (pk.PetrokitError, TypeError):  # no unit, or one of another kind
                continue
            if low <= value <= high:
                return value
    return np.nan


def header_rw(well: pk.Well, temperature: pk.Array) -> pk.Array:
    """The header's Rw at each temperature. With no temperature of its own, it is that at the bottom."""
    rw = header_value(well, "RW RWS", "ohm.m", 0.005, 20)
    measured_at = header_value(well, "RWT TRW TWS RWST", "degC", 1, 250)
    if rw == 1:  # what logging units write until someone changes it
        rw = np.nan
    if np.isnan(measured_at):
        measured_at = np.fmax.reduce(temperature, initial=np.nan)
    return rw * (measured_at + 21.5) / (temperature + 21.5)


def _vertical_depth(well: pk.Well, measured: pk.Array) -> pk.Array:
    """TVD where the path is known. Beyond it, and with no path, the hole is taken to be vertical."""
    if "TVD" not in well or not well["TVD"].quantity.is_compatible_with("m"):
        return measured
    lost = measured - np.abs(well["TVD"].to("m").values)
    return measured - _filled(measured, lost) if np.isfinite(lost).any() else measured


def _filled(depth: pk.Array, values: pk.Array) -> pk.Array:
    known = np.flatnonzero(np.isfinite(values))
    known = known[np.argsort(depth[known])]
    return floats(np.interp(depth, depth[known], values[known]))


@pk.model
def formation_temperature(*, well: pk.Well) -> Annotated[pk.Curve, "degC"]:
    """Formation temperature from the best that the well offers.

    That is its TEMP curve; else a straight line from 10 degC at the surface to the header's BHT, MRT or TMAX
    at total depth; else 30 degC/km. Depth is vertical where the path is known. The description says which it
    was.

    Range: good for carrying Rw from one depth to another. Mud is cooler than the rock, so BHT reads low.
    Source: steady conduction through uniform rock.

    >>> well = pk.Well("A-1", pk.Q([1000, 2000], "m"), header={"BHT": "90 degC"})
    >>> well.models.formation_temperature().values
    array([50., 90.])
    """
    measured = well.depth.to("m").values
    vertical = np.maximum(_vertical_depth(well, measured), 0)
    gradient, source = _USUAL_GRADIENT, "an assumed 30 degC/km"
    bottom = header_value(well, "BHT MRT TMAX MRT1", "degC", _SURFACE, 350)
    if np.isfinite(bottom) and vertical.any():
        # The file may hold only a part of the well.
        unlogged = header_value(well, "TDL TDD TD", "m", measured.max(), 15_000) - measured.max()
        found = (bottom - _SURFACE) / (vertical.max() + np.nan_to_num(unlogged))
        if _POSSIBLE_GRADIENTS[0] <= found <= _POSSIBLE_GRADIENTS[1]:
            gradient, source = found, f"the header's {bottom:.0f} degC at total depth"
    values = np.minimum(_SURFACE + gradient * vertical, 350)
    curve = well.curves.find("TEMP")
    if curve is not None and curve.unit and curve.quantity.is_compatible_with("degC"):
        logged = curve.to("degC").values
        logged = np.where((logged > 0) & (logged < 350), logged, np.nan)
        if np.isfinite(logged).any():
            values, source = values + _filled(measured, logged - values), f"the curve {curve.name}"
    return pk.Curve("TEMP", np.maximum(values, 0), "degC", description=f"From {source}", depth=well.depth)


@pk.model
def density_from_dphi(*, well: pk.Well) -> Annotated[pk.Curve, "g/cm3"]:
    """The bulk density that the well's density porosity was computed from.

    matrix - DPHI (matrix - fluid), with the matrix of `recorded_matrix`, and the header's FD or else 1 g/cm3.

    Range: null in a well with no density porosity, and where `flag_unsound` holds for it.
    Source: the inverse of `porosity_density`.

    >>> well = pk.Well("A-1", pk.Q([1000], "m"), {"DPHI": pk.Q([10], "%")})
    >>> well.models.density_from_dphi().values
    array([2.539])
    """
    values = np.full(len(well), np.nan)
    if (porosity := well.curves.find("DPHI")) is not None and porosity.valid:
        matrix = recorded_matrix.plain("DPHI", well=well).density.m_as("g/cm3")
        fluid = np.nan_to_num(header_value(well, "FD", "g/cm3", 0.7, 1.3), nan=1)
        values = matrix - porosity.to("v/v").values * (matrix - fluid)
        values = np.where(flag_unsound.plain(porosity, well=well) == 1, np.nan, values)
    return pk.Curve("RHOB", values, "g/cm3", depth=well.depth)
