"""Published relations between velocity, porosity, clay and density."""

from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Fraction, Porosity, Proportion, Velocity, Vp, Vsh, floats, require

Speed = Annotated[pk.Array, "m/s"]
HanPorosity = Annotated[Porosity, pk.calibrated(0.02, 0.30)]
HanClay = Annotated[Vsh, pk.calibrated(0, 0.5)]
EffectivePressure = Annotated[pk.Array, "MPa", pk.valid(0)]

# km/s: the constant, then the terms in percent porosity and percent clay.
_NAMORADO = {
    "porosity": (4.3663, -0.0496, 0.0),
    "clay": (3.6508, 0.0, -0.0304),
    "both": (4.6049, -0.0505, -0.0316),
}

# km/s, water-saturated: the constant, then the fall with porosity and with clay, at each pressure.
_HAN_PRESSURES = (5, 10, 20, 30, 40)
_HAN_VP = ((5.26, 5.39, 5.49, 5.55, 5.59), (7.08, 7.08, 6.94, 6.96, 6.93), (2.02, 2.13, 2.17, 2.18, 2.18))
_HAN_VS = ((3.16, 3.29, 3.39, 3.47, 3.52), (4.77, 4.73, 4.73, 4.84, 4.91), (1.64, 1.74, 1.81, 1.87, 1.89))

# Vs as a polynomial in Vp, highest power first, both in km/s.
_GREENBERG_CASTAGNA = {
    "sandstone": (0.0, 0.80416, -0.85588),
    "shale": (0.0, 0.76969, -0.86735),
    "limestone": (-0.05508, 1.01677, -1.03049),
    "dolomite": (0.0, 0.58321, -0.07775),
}


def _from_km_per_s(speed: pk.Array) -> pk.Array:
    """A straight line carried too far gives a negative speed, which is no answer."""
    return np.where(speed > 0, 1000 * speed, np.nan)


def _check_order(matrix: pk.Array, fluid: pk.Array) -> None:
    require(~np.less(matrix, fluid), "The fluid is faster than the matrix. Give matrix first, then fluid.")


@pk.model
def vp_wyllie(porosity: Porosity, matrix: Velocity, fluid: Velocity) -> Speed:
    """Compressional velocity by Wyllie's time average.

    1/Vp = (1 - φ)/matrix + φ/fluid.

    Range: meant for clean, consolidated sand of 10 to 25 % porosity.
    Source: Wyllie, Gregory and Gardner (1956).

    >>> pk.models.vp_wyllie(0.1873, pk.Q("5.70 km/s"), pk.Q("1.28 km/s"))
    <3461.32 m/s>
    """
    _check_order(matrix, fluid)
    return 1 / ((1 - porosity) / matrix + porosity / fluid)


@pk.model
def vp_raymer(
    porosity: Annotated[Porosity, pk.calibrated(0, 0.37)], matrix: Velocity, fluid: Velocity
) -> Speed:
    """Compressional velocity by Raymer's relation.

    Vp = (1 - φ)² matrix + φ fluid.

    Range: clean, consolidated rock of up to 37 % porosity.
    Source: Raymer, Hunt and Gardner (1980).

    >>> pk.models.vp_raymer(0.1873, pk.Q("5.70 km/s"), pk.Q("1.28 km/s"))
    <4004.49 m/s>
    """
    _check_order(matrix, fluid)
    return (1 - porosity) ** 2 * matrix + porosity * fluid


@pk.model
def vp_namorado(
    porosity: Porosity, vsh: Vsh, *, preset: Literal["both", "porosity", "clay"] = "both"
) -> Speed:
    """Compressional velocity by the regressions for the Namorado sandstone, Campos Basin.

    In km/s, with porosity φ and clay V in percent (give fractions; the model converts): 'both' is
    4.6049 - 0.0505 φ - 0.0316 V (r 0.606), 'porosity' is 4.3663 - 0.0496 φ (r 0.509), and 'clay' is
    3.6508 - 0.0304 V (r 0.316).

    Range: one turbidite interval, whose means are 18.73 % porosity and 7.10 % clay. Fit your own with
    `fit_velocity_trends`.
    Source: Oliveira and Martins (2003).

    >>> print(f"{pk.models.vp_namorado(0.1873, 0.0710):.1f}")
    3434.7 m/s
    """
    constant, by_porosity, by_clay = _NAMORADO[preset]
    return _from_km_per_s(constant + 100 * (by_porosity * porosity + by_clay * vsh))


@pk.model
def porosity_namorado(vsh: Vsh) -> Fraction:
    """Porosity against clay in the Namorado sandstone, which shows that the two are unrelated there.

    φ = 18.9106 - 0.0249 V, both in percent (r 0.025).

    Range: one turbidite interval; it has no power to predict.
    Source: Oliveira and Martins (2003).

    >>> pk.models.porosity_namorado(0.0710)
    <0.187338 v/v>
    """
    return 0.189106 - 0.0249 * vsh


def _han(table: tuple[tuple[float, ...], ...], porosity: pk.Array, vsh: pk.Array, at: pk.Array) -> pk.Array:
    constant, by_porosity, by_clay = (np.interp(at, _HAN_PRESSURES, row) for row in table)
    return _from_km_per_s(constant - by_porosity * porosity - by_clay * vsh)


@pk.model
def vp_han(
    porosity: HanPorosity,
    vsh: HanClay,
    effective_pressure: Annotated[EffectivePressure, pk.calibrated(5, 40)],
) -> Speed:
    """Compressional velocity of water-saturated shaly sandstone, after Han.

    At an effective pressure of 40 MPa, Vp = 5.59 - 6.93 φ - 2.18 vsh in km/s. The coefficients are
    interpolated between those for 5, 10, 20, 30 and 40 MPa, and held beyond them.

    Range: consolidated sandstone of 2 to 30 % porosity and up to 50 % clay, at ultrasonic frequency.
    Source: Han, Nur and Morgan (1986).

    >>> pk.models.vp_han(0.2, 0.1, pk.Q("40 MPa"))
    <3986 m/s>
    """
    return _han(_HAN_VP, porosity, vsh, effective_pressure)


@pk.model
def vs_han(
    porosity: HanPorosity,
    vsh: HanClay,
    effective_pressure: Annotated[EffectivePressure, pk.calibrated(5, 40)],
) -> Speed:
    """Shear velocity of water-saturated shaly sandstone, after Han.

    At an effective pressure of 40 MPa, Vs = 3.52 - 4.91 φ - 1.89 vsh in km/s. The coefficients are
    interpolated between those for 5, 10, 20, 30 and 40 MPa, and held beyond them.

    Range: consolidated sandstone of 2 to 30 % porosity and up to 50 % clay, at ultrasonic frequency.
    Source: Han, Nur and Morgan (1986).

    >>> pk.models.vs_han(0.2, 0.1, pk.Q("40 MPa"))
    <2349 m/s>
    """
    return _han(_HAN_VS, porosity, vsh, effective_pressure)


def _stiffening(pressure: pk.Array) -> pk.Array:
    kbar = pressure / 100
    return floats(kbar - np.exp(-16.7 * kbar))


@pk.model
def vp_eberhart_phillips(
    porosity: HanPorosity,
    vsh: HanClay,
    effective_pressure: Annotated[EffectivePressure, pk.calibrated(2, 49)],
) -> Speed:
    """Compressional velocity of water-saturated shaly sandstone at any effective pressure.

    Vp = 5.77 - 6.94 φ - 1.73 sqrt(vsh) + 0.446 (P - exp(-16.7 P)) in km/s, with P in kbar.

    Range: Han's sandstones: 2 to 30 % porosity, up to 50 % clay, 2 to 49 MPa.
    Source: Eberhart-Phillips, Han and Zoback (1989).

    >>> pk.models.vp_eberhart_phillips(0.2, 0.09, pk.Q("40 MPa"))
    <4040.84 m/s>
    """
    return _from_km_per_s(
        5.77 - 6.94 * porosity - 1.73 * np.sqrt(vsh) + 0.446 * _stiffening(effective_pressure)
    )


@pk.model
def vs_eberhart_phillips(
    porosity: HanPorosity,
    vsh: HanClay,
    effective_pressure: Annotated[EffectivePressure, pk.calibrated(2, 49)],
) -> Speed:
    """Shear velocity of water-saturated shaly sandstone at any effective pressure.

    Vs = 3.70 - 4.94 φ - 1.57 sqrt(vsh) + 0.361 (P - exp(-16.7 P)) in km/s, with P in kbar.

    Range: Han's sandstones: 2 to 30 % porosity, up to 50 % clay, 2 to 49 MPa.
    Source: Eberhart-Phillips, Han and Zoback (1989).

    >>> pk.models.vs_eberhart_phillips(0.2, 0.09, pk.Q("40 MPa"))
    <2384.95 m/s>
    """
    return _from_km_per_s(
        3.70 - 4.94 * porosity - 1.57 * np.sqrt(vsh) + 0.361 * _stiffening(effective_pressure)
    )


@pk.model
def rhob_gardner(
    vp: Annotated[Vp, pk.calibrated(1500, 7000)],
    a: Annotated[pk.Array | float, "", pk.valid(0)] = 0.31,
    b: Annotated[pk.Array | float, "", pk.valid(0, 1)] = 0.25,
) -> Annotated[pk.Array, "g/cm3"]:
    """Bulk density from compressional velocity, after Gardner.

    ρ = a Vp^b in g/cm3, with `a` for Vp in m/s. The 0.23 of the original is for ft/s.

    Range: brine-saturated sedimentary rock, but not salt, anhydrite or coal.
    Source: Gardner, Gardner and Gregory (1974).

    >>> pk.models.rhob_gardner(pk.Q("2401 m/s"))
    <2.17 g/cm3>
    """
    return floats(a * vp**b)


@pk.model
def vs_greenberg_castagna(
    vp: Annotated[Vp, pk.calibrated(1500, 7500)],
    vsh: Vsh,
    *,
    limestone: Proportion | None = None,
    dolomite: Proportion | None = None,
) -> Speed:
    """Shear velocity of brine-saturated rock from its compressional velocity and lithology.

    The mean of the arithmetic and harmonic averages of each lithology's trend. In km/s, sandstone is
    0.80416 Vp - 0.85588 and shale 0.76969 Vp - 0.86735. The fractions are of the solid, and what the others
    leave is sandstone.

    Range: brine in the pores; substitute hydrocarbons out first.
    Source: Greenberg and Castagna (1992).

    >>> pk.models.vs_greenberg_castagna(pk.Q("3 km/s"), vsh=0)
    <1556.6 m/s>
    """
    given = {"shale": vsh, "limestone": limestone, "dolomite": dolomite}
    shares = {name: share for name, share in given.items() if share is not None}
    rest = 1 - sum(shares.values(), np.zeros(()))
    shares["sandstone"] = np.where(rest > -1e-9, np.maximum(rest, 0), np.nan)
    arithmetic = slowness = np.zeros(())
    for name, share in shares.items():
        speed = floats(np.polyval(_GREENBERG_CASTAGNA[name], vp / 1000))
        trend = np.where(share == 0, 1, _from_km_per_s(speed))
        arithmetic, slowness = arithmetic + share * trend, slowness + share / trend
    return (arithmetic + 1 / slowness) / 2
