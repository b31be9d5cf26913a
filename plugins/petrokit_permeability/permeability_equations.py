"""Permeability from logs: the NMR models, and those from saturation, resistivity and surface area."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import (
    Coefficient,
    Lithology,
    NmrPorosity,
    Number,
    Permeability,
    Porosity,
    Swi,
    counted,
)

FormationFactor = Annotated[pk.Array, "", pk.valid(1)]
Rw = Annotated[pk.Array, "ohm.m", pk.curve("RW"), pk.valid(0)]
Density = Annotated[pk.Array | float, "g/cm3", pk.valid(0, 1.5)]
_FREEST = 50  # FFI/BVI; hardly any rock drains to a saturation of 2 %
_CAROTHERS: dict[Lithology, tuple[float, float]] = {"sandstone": (7e8, 4.5), "carbonate": (4e8, 3.65)}


@pk.model
def perm_timur_coates(
    porosity: NmrPorosity,
    ffi: Annotated[pk.Array, "v/v", pk.curve("FFI"), pk.valid(0, 1)],
    bvi: Annotated[pk.Array, "v/v", pk.curve("BVI"), pk.valid(0, 1)],
    a: Coefficient = 1e4,
    b: Number = 4,
    c: Number = 2,
    *,
    bvi_floor: Annotated[pk.Array | float, "v/v", pk.valid(0, 1)] = 0,
) -> Permeability:
    """Timur-Coates permeability, from NMR free and bound fluid.

    k = a φ^b (FFI/BVI)^c, with φ a fraction. A vendor's (φ/C)^4 with φ in p.u. has a = (100/C)^4. The
    equation runs away as BVI nears zero, so on a log give `bvi_floor`, the least BVI to use: 0.02 is usual.
    The floor leaves φ and FFI as they are.

    Range: the defaults suit sandstone; calibrate on core. Null where BVI is zero, and it warns where BVI is
    under 1/50 of FFI.
    Source: Coates, Peveraro, Hardwick and Roberts (1991).

    >>> pk.models.perm_timur_coates(0.2, 0.15, 0.05)
    <144 mD>
    >>> pk.models.perm_timur_coates(0.1, 0.1, 0, bvi_floor=0.02)
    <25 mD>
    """
    bvi = np.maximum(bvi, bvi_floor)
    if count := np.count_nonzero((bvi > 0) & (ffi > _FREEST * bvi)):
        pk.warn(
            f"perm_timur_coates: BVI is under 1/{_FREEST} of FFI at {counted(count, 'sample')}, where noise "
            "can make the permeability far too high. Stack the echoes, or give bvi_floor = 0.02."
        )
    return np.where(bvi > 0, a * porosity**b * (ffi / bvi) ** c, np.nan)


@pk.model
def perm_sdr(
    porosity: NmrPorosity,
    t2lm: Annotated[pk.Array, "ms", pk.curve("T2LM"), pk.valid(0)],
    a: Coefficient = 4,
    b: Number = 4,
    c: Number = 2,
) -> Permeability:
    """SDR permeability, from the logarithmic mean T2.

    k = a φ^b T2LM^c, with φ a fraction and T2LM in ms.

    Range: water-filled rock, since hydrocarbon moves T2LM. The defaults suit sandstone; calibrate on core.
    Source: Kenyon, Day, Straley and Willemsen (1988).

    >>> pk.models.perm_sdr(0.2, pk.Q(50, "ms"))
    <16 mD>
    """
    return a * porosity**b * t2lm**c


@pk.model
def perm_timur(
    porosity: Porosity,
    swi: Swi,
    a: Coefficient = 0.136,
    b: Number = 4.4,
    c: Number = 2,
) -> Permeability:
    """Timur's permeability, from porosity and irreducible saturation.

    k = a φ^b/Swi^c. The coefficients are for φ and Swi in percent; the model converts to that itself.

    Range: sandstone. Null where Swi is zero.
    Source: Timur (1968).

    >>> pk.models.perm_timur(0.2, 0.25)
    <115.396 mD>
    """
    return np.where(swi > 0, a * (100 * porosity) ** b / (100 * swi) ** c, np.nan)


@pk.model
def perm_tixier(porosity: Porosity, swi: Swi) -> Permeability:
    """Tixier's permeability, from porosity and irreducible saturation.

    √k = 250 φ³/Swi, in fractions.

    Range: clean sandstone with oil of medium gravity.
    Source: Tixier (1949).

    >>> pk.models.perm_tixier(0.2, 0.25)
    <64 mD>
    """
    return (250 * porosity**3 / swi) ** 2


@pk.model
def perm_coates(porosity: Porosity, swi: Swi) -> Permeability:
    """Coates's permeability, which falls to zero when all the water is bound.

    √k = 70 φ² (1 - Swi)/Swi, in fractions.

    Range: sandstone.
    Source: Coates and Denoo (1981).

    >>> pk.models.perm_coates(0.2, 0.25)
    <70.56 mD>
    """
    return (70 * porosity**2 * (1 - swi) / swi) ** 2


@pk.model
def perm_coates_dumanoir(
    porosity: Porosity,
    rt: Annotated[pk.Array, "ohm.m", pk.curve("RT"), pk.valid(0)],
    rw: Rw,
    hydrocarbon_density: Density = 0.8,
    *,
    correct_rt: bool = False,
) -> Permeability:
    """Coates-Dumanoir permeability, from porosity and the resistivity at irreducible saturation.

    √k = C φ^(2w)/(w⁴ Rw/Rt), with C = 23 + 465 ρh - 188 ρh² and w² = 3.75 - φ + (log10(Rw/Rt) + 2.2)²/2.
    C is 300 times the correction for the hydrocarbon, 0.077 + 1.55 ρh - 0.627 ρh². `correct_rt` applies that
    to Rt instead, which moves w too, and leaves C at 300. Branco (2012) applies both: to follow that, scale
    `rt` yourself.

    Range: clean rock at irreducible saturation. Elsewhere give as `rt` what Archie's equation gives at an
    estimated Swi, or `rt_coates_dumanoir`.
    Source: Coates and Dumanoir (1973).

    >>> pk.models.perm_coates_dumanoir(0.2, rt=20, rw=0.05)
    <326.798 mD>
    """
    density = hydrocarbon_density
    ratio, constant = rw / rt, 23 + 465 * density - 188 * density**2
    if correct_rt:
        ratio, constant = ratio / (0.077 + 1.55 * density - 0.627 * density**2), 300
    w = np.sqrt(3.75 - porosity + (np.log10(ratio) + 2.2) ** 2 / 2)
    root = constant * porosity ** (2 * w) / (w**4 * ratio)
    return np.where(rt > 0, root**2, np.nan)


@pk.model
def rt_coates_dumanoir(
    rw: Rw, grain_density: Annotated[pk.Array, "g/cm3", pk.valid(2.6)], g: Coefficient
) -> Annotated[pk.Array, "ohm.m"]:
    """Unconfirmed: the resistivity that a wetter rock would have at irreducible saturation.

    Rw/Rt = 1e-6/(G (ρg - 2.6)³), with ρg the clean grain density and G a coefficient of the matrix.
    The equation comes from a damaged copy and was not checked against the paper, so every call warns.

    Range: grain density above 2.6 g/cm3.
    Source: Coates and Dumanoir (1973), at second hand.

    >>> pk.models.rt_coates_dumanoir(0.05, pk.Q(2.65, "g/cm3"), g=2)
    <12.5 ohm.m>
    """
    pk.warn("rt_coates_dumanoir is unconfirmed against its source. Check its result on core before use.")
    return rw * g * (grain_density - 2.6) ** 3 / 1e-6


@pk.model
def perm_kozeny_carman(
    porosity: Porosity, surface: Annotated[pk.Array, "1/um", pk.valid(0)], a: Coefficient = 0.2
) -> Annotated[pk.Array, "mD"]:
    """Kozeny-Carman permeability, from the surface of the grains.

    k = a φ³/(S² (1 - φ)²), with S the surface per volume of solid: 6/d for spheres of diameter d.

    Range: well-sorted, unconsolidated grains, for which a is near 1/5.
    Source: Kozeny (1927); Carman (1937).

    >>> pk.models.perm_kozeny_carman(0.2, pk.Q(60, "1/mm"))
    <703.646 mD>
    """
    area = a * porosity**3 / (surface * (1 - porosity)) ** 2
    return np.asarray(pk.Q(area, "um2").m_as("mD"))


@pk.model
def perm_carothers(formation_factor: FormationFactor, *, preset: Lithology = "sandstone") -> Permeability:
    """Carothers's permeability, from the formation factor.

    k = 7e8/F^4.5 in sandstone, and 4e8/F^3.65 in carbonate.

    Range: an order of magnitude, in rock with pores between the grains.
    Source: Carothers (1968).

    >>> pk.models.perm_carothers(25)
    <358.4 mD>
    """
    scale, exponent = _CAROTHERS[preset]
    return scale / formation_factor**exponent


@pk.model
def perm_formation_factor(formation_factor: FormationFactor, a: Coefficient, b: Coefficient) -> Permeability:
    """Permeability from a local power law of the formation factor.

    F = a k^-b, so k = (a/F)^(1/b), in mD.

    Range: the rock that a and b were fitted on.
    Source: the general form of Carothers (1968).

    >>> pk.models.perm_formation_factor(25, a=100, b=0.25)
    <256 mD>
    """
    return np.where(b > 0, (a / formation_factor) ** (1 / b), np.nan)


@pk.model
def perm_tixier_gradient(
    gradient: Annotated[pk.Array, "ohm.m/ft"],
    ro: Annotated[pk.Array, "ohm.m", pk.valid(0)],
    water_density: Density,
    hydrocarbon_density: Density,
) -> Permeability:
    """Tixier's permeability, from how fast resistivity rises through a transition zone.

    k = 20 (2.3 a/(ρw - ρh))², with a = |ΔR/ΔD|/Ro and D in ft of vertical depth. Ro is the wet resistivity.

    Range: a uniform sand with a contact in it. Null unless the water is the denser.
    Source: Tixier (1949).

    >>> pk.models.perm_tixier_gradient(pk.Q(0.1, "ohm.m/ft"), 2, 1.0, 0.8)
    <6.6125 mD>
    """
    contrast = water_density - hydrocarbon_density
    return np.where(contrast > 0, 20 * (2.3 * gradient / ro / contrast) ** 2, np.nan)


@pk.model
def perm_wyllie_rose(
    formation_factor: FormationFactor,
    sw: Annotated[pk.Array, "v/v", pk.curve("SW"), pk.valid(0, 1)],
    capillary_pressure: Annotated[pk.Array, "psi", pk.valid(0)],
    tension: Annotated[pk.Array, "dyn/cm", pk.valid(0)],
    *,
    m: Annotated[pk.Array | float, "", pk.valid(1)] = 2,
    shape_factor: Coefficient = 2.25,
) -> Permeability:
    """Wyllie-Rose permeability, from a point on the capillary-pressure curve.

    k = 21.2 σ²/(ts Pc² F^(2 - 1/m) Sw), with the interfacial tension σ in dyn/cm, Pc in psi, and ts the
    pores' shape factor.

    Range: clean, water-wet rock.
    Source: Wyllie and Rose (1950).

    >>> pk.models.perm_wyllie_rose(25, 0.25, pk.Q(3, "psi"), pk.Q(30, "dyn/cm"))
    <30.1511 mD>
    """
    return 21.2 * (tension / capillary_pressure) ** 2 / (shape_factor * formation_factor ** (2 - 1 / m) * sw)


@pk.model
def perm_wyllie_rose_swi(
    formation_factor: FormationFactor,
    swi: Swi,
    c: Coefficient,
    offset: Annotated[pk.Array | float, "v/v", pk.valid(0, 1)] = 0,
) -> Permeability:
    """Wyllie-Rose permeability, from irreducible saturation and local constants.

    Swi = C/(√k F^0.67) + C′, solved for k in mD, with Swi and the `offset` C′ as fractions.

    Range: the rock that C and C′ were fitted on. Null unless Swi exceeds C′.
    Source: Wyllie and Rose (1950).

    >>> pk.models.perm_wyllie_rose_swi(25, 0.25, c=20, offset=0.05)
    <133.894 mD>
    """
    return np.where(swi > offset, (c / ((swi - offset) * formation_factor**0.67)) ** 2, np.nan)
