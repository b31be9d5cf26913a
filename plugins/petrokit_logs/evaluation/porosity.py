"""Porosity from the density, sonic and neutron logs."""

from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import (
    Density,
    Dt,
    Flag,
    Fraction,
    Nphi,
    Phid,
    Proportion,
    Rhob,
    Slowness,
    floats,
    require,
)

Matrix = Literal["limestone", "sandstone", "dolomite"]

# What a thermal neutron log in limestone units reads in each rock, at these true porosities.
_TRUE_POROSITY = (-1.0, 0.0, 0.05, 0.10, 0.20, 0.30, 0.40, 2.0)
_LIMESTONE_READING = {
    "limestone": _TRUE_POROSITY,
    "sandstone": (-1.02, -0.02, 0.02, 0.06, 0.155, 0.255, 0.355, 1.955),
    "dolomite": (-0.985, 0.015, 0.09, 0.145, 0.245, 0.335, 0.425, 2.025),
}


def _shale_term(vsh: pk.Array | None, shale: pk.Array | None, matrix: pk.Array) -> pk.Array | float:
    require((vsh is None) == (shale is None), "To correct for shale, give both vsh and shale (its reading).")
    return 0.0 if vsh is None or shale is None else vsh * (shale - matrix)


@pk.model
def porosity_density(
    rhob: Rhob,
    matrix: Density,
    fluid: Density,
    *,
    vsh: Proportion | None = None,
    shale: Density | None = None,
) -> Fraction:
    """Porosity from bulk density, corrected for shale if `vsh` and the shale's density are given.

    (matrix - rhob)/(matrix - fluid) - vsh (matrix - shale)/(matrix - fluid). It is not limited: a negative
    value shows rock that is denser than the matrix.

    Range: good hole. Gas makes it read too high.
    Source: the mass balance of grains, shale and pore fluid.

    >>> pk.models.porosity_density(2.32, matrix=2.65, fluid=pk.Q("1000 kg/m3"))
    <0.2 v/v>
    """
    require(
        ~np.less(matrix, fluid),
        "The fluid is denser than the matrix. Check their units, and give matrix first.",
    )
    return (matrix - rhob + _shale_term(vsh, shale, matrix)) / (matrix - fluid)


@pk.model
def porosity_wyllie(
    dt: Dt,
    matrix: Slowness,
    fluid: Slowness,
    *,
    vsh: Proportion | None = None,
    shale: Slowness | None = None,
) -> Fraction:
    """Sonic porosity by the time average, corrected for shale if `vsh` and the shale's slowness are given.

    (dt - matrix)/(fluid - matrix) - vsh (shale - matrix)/(fluid - matrix), not limited.

    Range: consolidated, liquid-filled rock of about 10 to 25 % porosity. It misses vugs and fractures.
    Source: Wyllie, Gregory and Gardner (1956).

    >>> pk.models.porosity_wyllie(82.2, matrix=55.5, fluid=189)
    <0.2 v/v>
    """
    require(
        ~np.less(fluid, matrix),
        "The fluid is faster than the matrix. Check their units, and give matrix first.",
    )
    return (dt - matrix - _shale_term(vsh, shale, matrix)) / (fluid - matrix)


@pk.model
def porosity_raymer(dt: Dt, matrix: Slowness, fluid: Slowness) -> Fraction:
    """Sonic porosity by Raymer's relation.

    The lower root of 1/dt = (1 - φ)²/matrix + φ/fluid, not limited.

    Range: liquid-filled rock of up to 37 % porosity.
    Source: Raymer, Hunt and Gardner (1980).

    >>> pk.models.porosity_raymer(1 / (0.64 / 55.5 + 0.2 / 189), matrix=55.5, fluid=189)
    <0.2 v/v>
    """
    require(
        ~np.less(fluid, matrix),
        "The fluid is faster than the matrix. Check their units, and give matrix first.",
    )
    half = 1 - matrix / (2 * fluid)
    return floats(half - np.sqrt(half**2 - 1 + matrix / dt))


@pk.model
def porosity_neutron_density(nphi: Nphi, phid: Phid) -> Fraction:
    """Porosity as a weighted mean of neutron and density porosity.

    (14.5 nphi + 50.5 phid)/65. The light weight on the neutron takes out most of the effect of gas.

    Range: both porosities on the rock's own matrix. In shaly rock, correct both for shale first.
    Source: the weights used by Franco Filho (2003).

    >>> pk.models.porosity_neutron_density(0.33, 0.20)
    <0.229 v/v>
    """
    return (14.5 * nphi + 50.5 * phid) / 65


@pk.model
def porosity_gas(nphi: Nphi, phid: Phid) -> Fraction:
    """Porosity of gas-bearing rock, as the root mean square of neutron and density porosity.

    sqrt((nphi² + phid²)/2). A negative porosity counts as zero, since its square would add pore space.

    Range: clean rock, with both porosities on its own matrix.
    Source: Gaymard and Poupon (1968).

    >>> pk.models.porosity_gas(0.05, 0.35)
    <0.25 v/v>
    """
    return floats(np.hypot(np.maximum(nphi, 0), np.maximum(phid, 0)) / np.sqrt(2))


@pk.model
def flag_gas(nphi: Nphi, phid: Phid, crossover: Annotated[pk.Array | float, "v/v"] = 0.03) -> Flag:
    """Flag of the neutron-density crossover that gas causes.

    1 where phid - nphi exceeds `crossover`, else 0.

    Range: both porosities on the rock's own matrix; on a limestone scale any clean sand crosses over.
    Source: Asquith and Krygowski (2004), Basic Well Log Analysis.

    >>> pk.models.flag_gas([0.10, 0.24], [0.30, 0.25]).magnitude
    array([1., 0.])
    """
    return floats(phid - nphi > crossover + 1e-12)


@pk.model
def porosity_neutron(
    nphi: Nphi,
    matrix: Matrix,
    *,
    recorded: Matrix = "limestone",
    vsh: Proportion | None = None,
    shale: Fraction | None = None,
) -> Fraction:
    """Neutron porosity moved from the matrix it was `recorded` on to another, approximately.

    From 10 to 30 % porosity, sandstone is 4 to 4.5 units above the limestone reading and dolomite 3.5 to 4.5
    below; both gaps close to about 2 units in tight rock. Given `vsh` and the shale's reading on the recorded
    scale, vsh times the shale's porosity is taken off.

    Range: thermal neutron tools, to about 2 porosity units in sandstone and 4 in dolomite, where tools
    differ most. Use the contractor's own curve where there is one.
    Source: round figures typical of compensated-neutron charts.

    >>> pk.models.porosity_neutron(0.155, "sandstone")
    <0.2 v/v>
    """

    def moved(reading: pk.Array) -> pk.Array:
        limestone = np.interp(reading, _TRUE_POROSITY, _LIMESTONE_READING[recorded], np.nan, np.nan)
        return floats(np.interp(limestone, _LIMESTONE_READING[matrix], _TRUE_POROSITY, np.nan, np.nan))

    return moved(nphi) - _shale_term(vsh, None if shale is None else moved(shale), np.zeros(()))
