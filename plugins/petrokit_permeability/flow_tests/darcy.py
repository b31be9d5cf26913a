"""Permeability from flow: the closed forms for a well test and a permeameter."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Coefficient, Number, Permeability, Porosity

Rate = Annotated[pk.Array | float, "bbl/d", pk.valid(0)]
Viscosity = Annotated[pk.Array | float, "cP", pk.valid(0)]


@pk.model
def perm_radial(
    slope: Annotated[pk.Array, "psi"],
    rate: Rate,
    viscosity: Viscosity,
    thickness: Annotated[pk.Array | float, "ft", pk.valid(0)],
    *,
    volume_factor: Coefficient = 1,
) -> Permeability:
    """Permeability from the slope of radial flow on a drawdown or Horner plot.

    k = 162.6 q B μ/(m h), in STB/d, cP and ft, with m in psi a decade of time.

    Range: one liquid, in a layer that acts as infinite. `fit_radial_flow` finds the slope in a record.
    Source: Horner (1951); Earlougher (1977).

    >>> slope, rate = pk.Q("40 psi"), pk.Q("500 bbl/d")
    >>> pk.models.perm_radial(slope, rate, 0.8, pk.Q("30 ft"), volume_factor=1.2)
    <65.04 mD>
    """
    return 162.6 * rate * volume_factor * viscosity / (np.abs(slope) * thickness)


@pk.model
def perm_spherical(
    slope: Annotated[pk.Array, "psi*h^0.5"],
    rate: Rate,
    viscosity: Viscosity,
    porosity: Porosity,
    compressibility: Annotated[pk.Array | float, "1/psi", pk.valid(0)],
    *,
    volume_factor: Coefficient = 1,
) -> Permeability:
    """Permeability from the slope of late spherical flow, as pressure against 1/√t.

    k = (2453 q B μ √(φ μ ct)/m)^(2/3), in STB/d, cP and 1/psi, with m in psi·√h and φ a fraction.

    Range: one liquid. In anisotropic rock this is (kh² kv)^(1/3). `fit_spherical_flow` finds the slope.
    Source: Moran and Finklea (1962); Brigham and others (1980).

    >>> slope, rate, ct = pk.Q(5, "psi*h^0.5"), pk.Q("50 bbl/d"), pk.Q(1e-5, "1/psi")
    >>> pk.models.perm_spherical(slope, rate, 0.8, 0.2, ct, volume_factor=1.2)
    <9.60917 mD>
    """
    storage = np.sqrt(porosity * viscosity * compressibility)
    permeability: pk.Array = (2453 * rate * volume_factor * viscosity * storage / np.abs(slope)) ** (2 / 3)
    return permeability


@pk.model
def pressure_spherical(
    time: Annotated[pk.Array, "", pk.valid(0)], skin: Number = 0
) -> Annotated[pk.Array, ""]:
    """The dimensionless drawdown at a spherical source, at a dimensionless time.

    pD = √(tD/π) (1 - exp(-1/tD)) + erfc(1/√tD) + S, with pD = 4π k rs Δp/(q μ) and tD = k t/(φ μ ct rs²).

    Range: a constant rate, and no storage in the tool.
    Source: Carslaw and Jaeger (1959), the continuous spherical surface source.

    >>> pk.models.pressure_spherical(1)
    <0.513935>
    """
    from scipy.special import erfc

    drawdown: pk.Array = -np.sqrt(time / np.pi) * np.expm1(-1 / time) + erfc(1 / np.sqrt(time)) + skin
    return drawdown


@pk.model
def perm_permeameter(
    volume: Annotated[pk.Array, "cm3", pk.valid(0)],
    time: Annotated[pk.Array, "s", pk.valid(0)],
    pressure_drop: Annotated[pk.Array, "atm", pk.valid(0)],
    viscosity: Viscosity,
    length: Annotated[pk.Array, "cm", pk.valid(0)],
    area: Annotated[pk.Array, "cm2", pk.valid(0)],
) -> Permeability:
    """A plug's permeability, from the volume of liquid that passed through it in a time.

    k = μ V L/(A Δp t). `fit_permeameter` fits readings at several rates.

    Range: steady, laminar flow of a liquid. Gas needs corrections for its expansion and slip.
    Source: Darcy (1856).

    >>> volume, time, drop = pk.Q("10 cm3"), pk.Q("100 s"), pk.Q("2 atm")
    >>> pk.models.perm_permeameter(volume, time, drop, 1, pk.Q("5 cm"), pk.Q("5 cm2"))
    <50 mD>
    """
    return 1000 * viscosity * volume * length / (area * pressure_drop * time)
