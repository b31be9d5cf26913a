"""Water saturation from resistivity, in clean and in shaly rock."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import (
    Fraction,
    Porosity,
    Proportion,
    Resistivity,
    Rt,
    TotalPorosity,
    Vsh,
    floats,
)

Factor = Annotated[pk.Array | float, "", pk.valid(0.01, 100)]
Exponent = Annotated[pk.Array | float, "", pk.valid(1, 10)]


def _limited(sw: pk.Array, limit: bool) -> pk.Array:
    return np.minimum(sw, 1) if limit else sw


def _solve(water: pk.Array, clay: pk.Array, total: pk.Array, n: pk.Array | float, k: pk.Array) -> pk.Array:
    """The root of water Sw^n + clay Sw^k = total, for k < n and water >= 0."""
    # In u = ln Sw, the log of a sum of positive terms is convex and rising, so Newton's steps cannot fail.
    # A negative clay term moves to the other side, which makes the function concave and still rising.
    gain, loss = np.maximum(clay, 0), np.maximum(-clay, 0)
    u = np.log(total / (water + gain)) / n
    for _ in range(60):
        first, power = water * np.exp(n * u), np.exp(k * u)
        left, right = first + gain * power, total + loss * power
        step = np.log(left / right) / ((n * first + k * gain * power) / left - k * loss * power / right)
        step = np.where(np.isinf(u), 0, step)
        u = u - step
        if not (np.abs(step) > 1e-13).any():
            break
    # With n = 1 the clay alone may conduct more than the rock does, and the root runs off to zero.
    return floats(np.where((k == 0) & (gain >= total), 0, np.exp(u)))


@pk.model
def formation_factor(porosity: Porosity, a: Factor = 1.0, m: Exponent = 2.0) -> Annotated[pk.Array, ""]:
    """The formation factor: the resistivity of water-filled rock over that of its water.

    F = a/φ^m.

    Range: clean rock with intergranular porosity.
    Source: Archie (1942).

    >>> pk.models.formation_factor(0.2)
    <25>
    """
    return floats(a / porosity**m)


@pk.model
def sw_archie(
    rt: Rt,
    porosity: Porosity,
    rw: Resistivity,
    a: Factor = 1.0,
    m: Exponent = 2.0,
    n: Exponent = 2.0,
    *,
    limit: bool = True,
) -> Fraction:
    """Water saturation of clean rock, after Archie.

    Sw^n = a rw/(φ^m rt), limited to 1 unless `limit` is false. `rw` is at formation temperature.

    Range: clean, water-wet rock. Clay makes it read too high.
    Source: Archie (1942).

    >>> pk.models.sw_archie(20, 0.2, rw=0.03)
    <0.193649 v/v>
    """
    return _limited((a * rw / (porosity**m * rt)) ** (1 / n), limit)


@pk.model
def sw_simandoux(
    rt: Rt,
    porosity: Porosity,
    vsh: Vsh,
    rw: Resistivity,
    rshale: Resistivity,
    a: Factor = 1.0,
    m: Exponent = 2.0,
    n: Exponent = 2.0,
    *,
    modified: bool = False,
    limit: bool = True,
) -> Fraction:
    """Water saturation of shaly sand, after Simandoux.

    1/rt = φ^m Sw^n/(a rw) + vsh Sw/rshale, with effective porosity. Some programs already call this
    form modified, since Simandoux's own has no Sw in the shale term. Here `modified` divides the first term
    by 1 - vsh. Sw is limited to 1 unless `limit` is false; rock with no pores has Sw = 1.

    Range: dispersed clay and saline water. The modified form falls towards 0 in shale; pure shale is given 1.
    Source: Simandoux (1963); Bardon and Pied (1969).

    >>> pk.models.sw_simandoux(20, 0.2, 0.2, rw=0.03, rshale=2)
    <0.159747 v/v>
    """
    water = porosity**m / (a * rw * (1 - vsh if modified else 1))
    sw = _solve(water, vsh / rshale, 1 / rt, n, np.ones(()))
    return _limited(np.where((porosity == 0) | (modified & (vsh >= 1)), 1, sw), limit)


@pk.model
def sw_indonesia(
    rt: Rt,
    porosity: Porosity,
    vsh: Vsh,
    rw: Resistivity,
    rshale: Resistivity,
    a: Factor = 1.0,
    m: Exponent = 2.0,
    n: Exponent = 2.0,
    *,
    limit: bool = True,
) -> Fraction:
    """Water saturation of shaly sand by the Indonesia equation.

    1/sqrt(rt) = (vsh^(1 - vsh/2)/sqrt(rshale) + sqrt(φ^m/(a rw))) Sw^(n/2), with effective porosity. Sw is
    limited to 1 unless `limit` is false; rock with no pores has Sw = 1.

    Range: made for very shaly sands with fresh water.
    Source: Poupon and Leveaux (1971).

    >>> pk.models.sw_indonesia(20, 0.2, 0.2, rw=0.03, rshale=2)
    <0.169294 v/v>
    """
    wet = vsh ** (1 - vsh / 2) / np.sqrt(rshale) + np.sqrt(porosity**m / (a * rw))
    return _limited(np.where(porosity == 0, 1, (wet * np.sqrt(rt)) ** (-2 / n)), limit)


@pk.model
def sw_waxman_smits(
    rt: Rt,
    porosity: TotalPorosity,
    qv: Annotated[pk.Array, "meq/mL", pk.valid(0)],
    rw: Resistivity,
    temperature: Annotated[pk.Array, "degC", pk.valid(6, 400), pk.calibrated(20, 200)] | None = None,
    a: Factor = 1.0,
    m: Exponent = 2.0,
    n: Exponent = 2.0,
    *,
    b: Annotated[pk.Array, "S/m*mL/meq", pk.valid(0)] | None = None,
    limit: bool = True,
) -> Fraction:
    """Total water saturation of shaly sand from its cation exchange capacity, after Waxman and Smits.

    1/rt = φ^m Sw^n (1/rw + b qv/Sw)/a, with total porosity and the clay-corrected m* and n*. Give `b`, or
    `temperature` for Juhász's b = (-1.28 + 0.225 T - 0.0004059 T²)/(1 + rw^1.23 (0.045 T - 0.27)). Sw is
    limited to 1 unless `limit` is false.

    Range: dispersed clay, with qv (exchange capacity per pore volume) from core.
    Source: Waxman and Smits (1968); Juhász (1981), SPWLA 22nd Annual Logging Symposium.

    >>> pk.models.sw_waxman_smits(20, 0.2, pk.Q("0.3 meq/mL"), rw=0.03, temperature=pk.Q(90, "degC"))
    <0.137798 v/v>
    """
    if b is None:
        if temperature is None:
            raise pk.PetrokitError("sw_waxman_smits needs the formation temperature, or else b.")
        t = temperature
        b = (-1.28 + 0.225 * t - 0.0004059 * t**2) / (1 + rw**1.23 * (0.045 * t - 0.27))
    pores = porosity**m / a
    return _limited(_solve(pores / rw, pores * b * qv, 1 / rt, n, floats(n - 1)), limit)


@pk.model
def sw_dual_water(
    rt: Rt,
    porosity: TotalPorosity,
    swb: Proportion,
    rw: Resistivity,
    rwb: Resistivity,
    a: Factor = 1.0,
    m: Exponent = 2.0,
    n: Exponent = 2.0,
    *,
    limit: bool = True,
) -> Fraction:
    """Total water saturation of shaly sand by the dual-water model.

    1/rt = φ^m Sw^n (1/rw + (swb/Sw)(1/rwb - 1/rw))/a, with total porosity. `swb` is the share of the pores
    that clay-bound water fills, vsh φshale/φ, and `rwb` is that water's resistivity, rshale φshale^m. Sw is
    limited to swb..1 unless `limit` is false. Effective saturation is (Sw - swb)/(1 - swb).

    Range: dispersed clay like that of the shale beside the sand.
    Source: Clavier, Coates and Dumanoir (1984), SPE Journal 24.

    >>> pk.models.sw_dual_water(20, 0.2, swb=0.1, rw=0.03, rwb=0.06)
    <0.220256 v/v>
    """
    pores = porosity**m / a
    sw = _solve(pores / rw, pores * swb * (1 / rwb - 1 / rw), 1 / rt, n, floats(n - 1))
    return np.clip(sw, swb, 1) if limit else sw
