"""Dry frames, which a Rock's `frame` may name: Nur's, soft and stiff sand, and the frame of measured logs."""

from typing import Annotated, Any

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import BulkDensity, Density, Modulus, Porosity, Pressure, Vp, Vs
from petrokit_rockphysics.elasticity import measured_moduli
from petrokit_rockphysics.gassmann import checked_dry_modulus
from petrokit_rockphysics.log_arrays import broadcast_logs, counted, null_where
from petrokit_rockphysics.minerals import Material, material
from petrokit_rockphysics.mixing_laws import hashin_shtrikman, zeta

CriticalPorosity = Annotated[pk.Array, "v/v", pk.valid(0.01, 1)]
Coordination = Annotated[pk.Array, "", pk.valid(2, 30)]
Adhesion = Annotated[pk.Array, "", pk.valid(0, 1)]

_SAND: Any = 0.4
_CONTACTS: Any = 8.6
_NO_SLIP: Any = 1.0
_DRY = "dry frame"


def nur_factor(porosity: Any, critical_porosity: Any) -> pk.Array:
    """The dry frame's share of the mineral's stiffness."""
    return np.asarray(np.maximum(1 - porosity / critical_porosity, 0))


@pk.model(on=pk.Rock, pooled=False)
def frame_nur(
    mineral_bulk_modulus: Modulus,
    mineral_shear_modulus: Modulus,
    porosity: Porosity,
    *,
    critical_porosity: CriticalPorosity = _SAND,
) -> Material:
    """A dry frame that weakens in a straight line to nothing at the critical porosity; a Rock's default.

    M = Mmin (1 - φ/φc) for both moduli. In a shaly sand, φc = (1 - Vsh) φc,sand + Vsh φc,shale.

    Range: consolidated rock. Above φc the rock is a suspension, with no frame; those samples are counted.
    Source: Nur, Mavko, Dvorkin and Galmudi (1998), Critical porosity.

    >>> pk.models.frame_nur(pk.Q("37 GPa"), pk.Q("44 GPa"), 0.3).shear_modulus
    <11 GPa>
    """
    bulk, shear, porosity, critical = broadcast_logs(
        mineral_bulk_modulus, mineral_shear_modulus, porosity, critical_porosity
    )
    if loose := int(np.sum(porosity > critical)):
        pk.warn(
            f"Porosity is above the critical porosity at {counted(loose)}: a suspension, in which Vs is 0."
        )
    share = nur_factor(porosity, critical)
    return material(_DRY, bulk * share, shear * share)


def _granular_frame(stiff: bool, *arguments: pk.Array) -> Material:
    """A Hertz-Mindlin grain pack, joined to the mineral by the upper (`stiff`) or lower bound."""
    bulk, shear, porosity, pressure, critical, contacts, adhesion = broadcast_logs(*arguments)
    fault = "Porosity is above the critical porosity of the grain pack"
    share = null_where(porosity / critical, porosity > critical, fault, "Raise critical_porosity.")
    poisson = (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear)
    pack_bulk = np.cbrt((contacts * (1 - critical) * shear / (np.pi * (1 - poisson))) ** 2 * pressure / 18e3)
    pack_shear = 0.6 * pack_bulk * (2 + 3 * adhesion - poisson * (1 + 3 * adhesion)) / (2 - poisson)
    shell_bulk, shell_shear = (bulk, shear) if stiff else (pack_bulk, pack_shear)
    shares = [share, 1 - share]
    return material(
        _DRY,
        hashin_shtrikman([pack_bulk, bulk], shares, 4 / 3 * shell_shear),
        hashin_shtrikman([pack_shear, shear], shares, zeta(shell_bulk, shell_shear)),
    )


@pk.model(on=pk.Rock, pooled=False)
def frame_soft_sand(
    mineral_bulk_modulus: Modulus,
    mineral_shear_modulus: Modulus,
    porosity: Porosity,
    effective_pressure: Pressure,
    *,
    critical_porosity: CriticalPorosity = _SAND,
    coordination_number: Coordination = _CONTACTS,
    adhesion: Adhesion = _NO_SLIP,
) -> Material:
    """The dry frame of an uncemented sand, whose porosity falls as its sorting worsens.

    The lower Hashin-Shtrikman bound joins the mineral to a Hertz-Mindlin grain pack at the critical porosity.
    `adhesion` is the share of contacts that do not slip: lower it if Vs comes out too high.

    Range: porosity up to the critical porosity; null above it.
    Source: Dvorkin and Nur (1996), Elasticity of high-porosity sandstones.

    >>> pk.models.frame_soft_sand(pk.Q("37 GPa"), pk.Q("44 GPa"), 0.3, pk.Q("20 MPa")).bulk_modulus.round(2)
    <3.43 GPa>
    """
    grains = (critical_porosity, coordination_number, adhesion)
    return _granular_frame(
        False, mineral_bulk_modulus, mineral_shear_modulus, porosity, effective_pressure, *grains
    )


@pk.model(on=pk.Rock, pooled=False)
def frame_stiff_sand(
    mineral_bulk_modulus: Modulus,
    mineral_shear_modulus: Modulus,
    porosity: Porosity,
    effective_pressure: Pressure,
    *,
    critical_porosity: CriticalPorosity = _SAND,
    coordination_number: Coordination = _CONTACTS,
    adhesion: Adhesion = _NO_SLIP,
) -> Material:
    """The dry frame of a sand whose porosity falls by cementation.

    As `frame_soft_sand`, with the upper Hashin-Shtrikman bound between the grain pack and the mineral.

    Range: porosity up to the critical porosity; null above it.
    Source: Mavko, Mukerji and Dvorkin, The Rock Physics Handbook.

    >>> pk.models.frame_stiff_sand(pk.Q("37 GPa"), pk.Q("44 GPa"), 0.3, pk.Q("20 MPa")).bulk_modulus.round(2)
    <8.01 GPa>
    """
    grains = (critical_porosity, coordination_number, adhesion)
    return _granular_frame(
        True, mineral_bulk_modulus, mineral_shear_modulus, porosity, effective_pressure, *grains
    )


def dry_density(rhob: pk.Array, porosity: pk.Array, fluid: pk.Fluid) -> pk.Array:
    """The logged density less the weight of the pore fluid."""
    rhob, porosity, filling = broadcast_logs(rhob, porosity, fluid.density.m_as("g/cm3"))
    dry = rhob - porosity * filling
    return null_where(dry, dry <= 0, "The pore fluid alone outweighs the rock", "Check density and porosity.")


@pk.model(on=pk.Rock)
def frame_from_logs(
    vp: Vp,
    vs: Vs,
    rhob: BulkDensity,
    porosity: Porosity,
    mineral_bulk_modulus: Modulus,
    logged_fluid: pk.Fluid,
) -> Material:
    """The dry frame that explains measured logs; the frame of `Rock.from_logs`.

    Gassmann's equation is inverted for Kdry with the fluid that the logs saw; μ is as measured.

    Range: samples whose Kdry falls outside 0 to Kmin, or whose Vs is too high for their Vp, are null, and
    counted.
    Source: Gassmann (1951); Smith, Sondergeld and Rai (2003), Gassmann fluid substitutions.

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> pk.models.frame_from_logs(pk.Q("3 km/s"), pk.Q("1.5 km/s"), 2.2, 0.25, pk.Q("37 GPa"), water).density
    <1.95 g/cm3>
    """
    bulk, shear = measured_moduli(vp, vs, rhob)
    dry = checked_dry_modulus(bulk, mineral_bulk_modulus, logged_fluid.bulk_modulus.m_as("GPa"), porosity)
    return material(_DRY, dry, shear, dry_density(rhob, porosity, logged_fluid))


@pk.model(on=pk.Rock, pooled=False)
def frame_fixed(
    dry_bulk_modulus: Modulus, dry_shear_modulus: Modulus, *, dry_density: Density | None = None
) -> Material:
    """A dry frame whose moduli are known, as from a dry plug.

    The values pass through unchanged. Without `dry_density`, a Rock takes its density from its minerals.

    Range: moduli from zero to the mineral's.
    Source: none needed.

    >>> pk.models.frame_fixed(pk.Q("12 GPa"), pk.Q("10 GPa")).shear_modulus
    <10 GPa>
    """
    return material(_DRY, dry_bulk_modulus, dry_shear_modulus, dry_density)
