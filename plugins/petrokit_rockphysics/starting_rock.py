"""The rock that scenarios start from: the frame of the measured logs, and a calibration's in their gaps."""

from typing import Annotated, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import DensityLog, Flag, Porosity, Pressure, ShaleVolume, Vp, Vs
from petrokit_rockphysics.calibration.fit_result import CalibrationFit
from petrokit_rockphysics.calibration.sand_shale_model import Calibration, calibrated_rock, warn_of_unfixed
from petrokit_rockphysics.elasticity import moduli_from_velocities
from petrokit_rockphysics.gassmann import gassmann_dry, impossible_frame
from petrokit_rockphysics.log_arrays import Flags, broadcast_logs, counted, selected_samples
from petrokit_rockphysics.minerals import Material, mineral
from petrokit_rockphysics.mixing_laws import hill

# Every real log has a few bad samples, which hardly move a mean. These shares of the reservoir are warned of.
# Tight samples count sooner, since they are the ones that a change of fluid moves most.
_NOTABLE_SHARE, _NOTABLE_TIGHT_SHARE = 0.05, 0.01
_NOTABLE_ESTIMATED_SHARE = 0.25  # with more frames estimated, the estimate's doubts matter


@attrs.frozen(eq=False, repr=False, kw_only=True)
class StartingRock(pk.Result):
    """A `rock` for scenarios, the calibration's velocities, and two flags on the samples picked.

    `measured` is 1 where the frame comes from Vp and Vs alone, and `too_tight` where Gassmann's equation does
    not apply.
    """

    rock: pk.Rock
    vp_model: Annotated[pk.Quantity, "m/s"]
    vs_model: Annotated[pk.Quantity, "m/s"]
    measured: Annotated[pk.Quantity, ""]
    too_tight: Annotated[pk.Quantity, ""]


@pk.model
def rock_for_scenarios(
    calibration: Calibration,
    vp: Vp,
    vs: Vs,
    rhob: DensityLog,
    porosity: Porosity,
    vsh: ShaleVolume,
    fluid: pk.Fluid,
    *,
    by: pk.Curve | None = None,
    effective_pressure: Pressure | None = None,
    where: Flag | None = None,
    vs_is_predicted: Flag | None = None,
    frame: Literal["logs", "calibration"] = "logs",
    sand: Material | None = None,
    shale: Material | None = None,
    min_porosity: Annotated[pk.Array, "v/v", pk.valid(0, 1)] | None = None,
    well: pk.Well | None = None,
) -> StartingRock:
    """The rock that scenarios should start from: that of the logs wherever Vp and Vs are measured.

    Gassmann's equation is inverted with Hill's average of `sand` and `shale`, by default quartz and clay. A
    gap in Vs takes the calibration's Vp/Vs, and a gap in Vp its velocities. With `frame='calibration'` the
    rock is the calibration's throughout. Either way, the sensitivity to pressure is the calibration's.
    `vs_is_predicted` marks samples whose `vs` is not a measurement.

    Range: the samples in `where`. Those with porosity under `min_porosity` (0.05 unless given), or no
    possible dry frame, are too tight: they are null, and counted. The calibration is not used above the
    highest porosity that it was fitted to.
    Source: Gassmann (1951); Ceschim (2008) for the calibration.

    >>> calibration = pk.models.rock_calibration("ALL", *[pk.Q(m, "GPa") for m in (37, 30, 15, 6)], 0.4, 0.6)
    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> vp, vs = pk.Q([3500, np.nan], "m/s"), pk.Q([2000, np.nan], "m/s")
    >>> pk.models.rock_for_scenarios(calibration, vp, vs, [2.32, 2.32], 0.2, 0, water).rock.shear_modulus
    <[ 9.28 15.  ] GPa>
    """
    density, vp, vs, porosity, vsh, fluid_modulus = broadcast_logs(
        rhob.values, vp, vs, porosity, vsh, fluid.bulk_modulus.m_as("GPa")
    )
    picked = selected_samples(where, len(density))
    if not picked.any():
        raise pk.PetrokitError(
            "No sample is picked as reservoir. Check its cut-offs against the porosity and shale volume: the "
            "rock may all be too shaly, or too tight for Gassmann's equation."
        )
    too_tight = picked & (porosity < (0.05 if min_porosity is None else min_porosity))
    is_modelled = porosity <= _highest_porosity(calibration)

    def calibrated(samples: Flags) -> pk.Rock:
        own = np.where(samples, porosity, np.nan)
        return calibrated_rock(calibration, rhob, own, vsh, fluid, by, effective_pressure, well)

    model = calibrated(is_modelled)
    vp_model, vs_model = model.vp.m_as("m/s"), model.vs.m_as("m/s")
    is_modelled &= (
        vs_model > 0
    )  # above the critical porosity the model is a suspension, which no reservoir is

    if frame == "calibration":
        measured = np.zeros(len(density), dtype=bool)
        rock = calibrated(is_modelled & ~too_tight)
    else:
        measured = np.isfinite(vp) & (vs > 0)
        vp = np.where(np.isnan(vp) & is_modelled, vp_model, vp)
        vs = np.where(vs > 0, vs, np.where(is_modelled, vp * vs_model / vp_model, np.nan))
        sand, shale = sand or mineral("quartz"), shale or mineral("clay")
        solid = hill([part.bulk_modulus.m_as("GPa") for part in (sand, shale)], [1 - vsh, vsh])
        dry = gassmann_dry(moduli_from_velocities(vp, vs, density)[0], solid, fluid_modulus, porosity)
        too_tight |= picked & impossible_frame(dry, solid, porosity)
        rock = pk.Rock.from_logs(
            pk.Q(vp, "m/s"),
            pk.Q(vs, "m/s"),
            rhob,
            minerals={sand: "rest", shale: vsh},
            # No frame is sought outside `where`, so that shale which has none is not warned of.
            porosity=np.where(picked & ~too_tight, porosity, np.nan),
            fluid=fluid,
            effective_pressure=None if effective_pressure is None else pk.Q(effective_pressure, "MPa"),
            sensitivity=calibration.sensitivity,
        )

    used = picked & np.isfinite(rock.vp.magnitude)
    # Whatever gave the fluid no pressure has already said so.
    no_pressure = np.isnan(0 if fluid.pressure is None else fluid.pressure.magnitude)
    needed = {"saturation": fluid_modulus, "density": density, "porosity": porosity, "shale volume": vsh}
    _warn_of_left_out(picked, too_tight, picked & ~used & ~too_tight & ~no_pressure, needed)
    if not used.any():
        raise pk.PetrokitError(
            f"No sample is left to substitute: of {counted(int(picked.sum()))} picked as reservoir, "
            f"{too_tight.sum():,} are too tight, {np.sum(picked & no_pressure):,} have no pore pressure, "
            "and any others lack a log. Check the reservoir's cut-offs, and the units of the logs."
        )
    if np.mean(~measured[used]) > _NOTABLE_ESTIMATED_SHARE:
        warn_of_unfixed(calibration)
    if vs_is_predicted is not None:
        predicted = used & selected_samples(vs_is_predicted, len(density))
        measured &= ~predicted
        if np.mean(predicted[used]) > _NOTABLE_ESTIMATED_SHARE:
            pk.warn(
                "Vs is predicted, not measured, so a change of fluid may be off by 1 or 2 % of Vp, and the "
                "calibration's R² for Vs means little."
            )
    return StartingRock(
        rock=rock,
        vp_model=pk.Q(vp_model, "m/s"),
        vs_model=pk.Q(vs_model, "m/s"),
        measured=pk.Q((used & measured).astype(float)),
        too_tight=pk.Q(too_tight.astype(float)),
    )


def _highest_porosity(calibration: Calibration) -> float:
    """Of the samples that were fitted. A saved calibration no longer knows them."""
    return float(calibration._samples.porosity.max()) if isinstance(calibration, CalibrationFit) else 1.0


def _warn_of_left_out(
    picked: Flags, too_tight: Flags, incomplete: Flags, needed: dict[str, pk.Array]
) -> None:
    total = int(picked.sum())
    if too_tight.sum() > _NOTABLE_TIGHT_SHARE * total:
        pk.warn(
            f"Left out: {too_tight.sum():,} of the reservoir's {counted(total)}, as too tight for Gassmann's "
            "equation. Their porosity is too low, or no dry frame of these minerals explains their logs."
        )
    if incomplete.sum() > _NOTABLE_SHARE * total:
        causes, unexplained = [], incomplete
        for name, log in needed.items():
            if count := np.sum(unexplained & np.isnan(log)):
                causes.append(f"{count:,} with no {name}")
            unexplained = unexplained & ~np.isnan(log)
        if unexplained.any():
            causes.append(
                f"{unexplained.sum():,} with no Vp or Vs, in rock that the calibration does not cover"
            )
        pk.warn(f"Left out: {incomplete.sum():,} of the reservoir's {counted(total)}: {'; '.join(causes)}.")
