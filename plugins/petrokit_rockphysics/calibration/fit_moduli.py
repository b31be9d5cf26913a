"""The first calibration on logs: the moduli and critical porosities of sand and shale in each facies."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import BulkDensity, Flag, Porosity, ShaleVolume, VpLog, Vs
from petrokit_rockphysics.calibration import least_squares
from petrokit_rockphysics.calibration.fit_result import CalibrationFit, fit_result
from petrokit_rockphysics.calibration.least_squares import Estimate, Parameter
from petrokit_rockphysics.calibration.samples import Samples, usable_samples
from petrokit_rockphysics.calibration.sand_shale_model import FACIES_PARAMETERS
from petrokit_rockphysics.log_arrays import zone_curve
from petrokit_rockphysics.pressure_sensitivity import MODULI

# The start and the bounds of each search. The porosities start high, where every sample still has a frame.
_SEARCHES = {
    "sand_bulk_modulus": (35.0, 5.0, 120.0),
    "sand_shear_modulus": (25.0, 2.0, 80.0),
    "shale_bulk_modulus": (15.0, 2.0, 80.0),
    "shale_shear_modulus": (6.0, 0.5, 60.0),
    "sand_critical_porosity": (0.55, 0.15, 1.0),
    "shale_critical_porosity": (0.6, 0.15, 1.0),
}
_POOR_FIT = 0.25

Name = Literal[
    "sand_bulk_modulus",
    "sand_shear_modulus",
    "shale_bulk_modulus",
    "shale_shear_modulus",
    "sand_critical_porosity",
    "shale_critical_porosity",
]
HeldModulus = Annotated[float, "GPa", pk.valid(1e-3)] | None
HeldPorosity = Annotated[float, "v/v", pk.valid(0.01, 1)] | None


def fit_samples(samples: Samples, searches: dict[str, Parameter]) -> dict[str, Estimate]:
    """Fit the parameters, and mark any shale modulus that comes out clearly above the sand's."""
    estimates = least_squares.fit(samples.predict, samples.moduli, samples.facies, searches)
    for modulus in MODULI:
        sand, shale = (estimates[f"{name}_{modulus}_modulus"] for name in ("sand", "shale"))
        for index in np.flatnonzero(shale.values - sand.values > 2 * np.fmax(shale.errors, 0)):
            # Shale volume is standing in for something else, such as cement.
            if shale.status[index] == least_squares.FITTED:
                shale.status[index] = "above the sand's"
    return estimates


def warn_of_weak_fit(model: str, fit: CalibrationFit) -> None:
    if fit.unfixed:
        first = fit.unfixed.split(";")[0].split()[0]
        message = f"{model}: the logs cannot fix {fit.unfixed}."
        if first in FACIES_PARAMETERS:
            sharing = ", or share them between facies (share=)" if " in " in fit.unfixed else ""
            message += f" Hold them by giving calibrate_gassmann a value, such as {first}={sharing}."
        pk.warn(message)
    if min(fit.vp_r2, fit.vs_r2) < _POOR_FIT:
        pk.warn(
            f"{model} explains little of the logs (R² {fit.vp_r2:.2f} for Vp, {fit.vs_r2:.2f} for Vs). "
            "Check porosity, shale volume and fluid, or group the samples with by=."
        )
    if loose := int(np.sum(fit.vs.values == 0)):
        pk.warn(f"{model}: {loose:,} samples lie above the critical porosity, so their modelled Vs is 0.")


@pk.model
def calibrate_gassmann(
    vp: VpLog,
    vs: Vs,
    rhob: BulkDensity,
    porosity: Porosity,
    vsh: ShaleVolume,
    fluid: pk.Fluid,
    *,
    by: pk.Curve | None = None,
    by_zone: bool = False,
    where: Flag | None = None,
    share: Sequence[Name] = (),
    sand_bulk_modulus: HeldModulus = None,
    sand_shear_modulus: HeldModulus = None,
    shale_bulk_modulus: HeldModulus = None,
    shale_shear_modulus: HeldModulus = None,
    sand_critical_porosity: HeldPorosity = None,
    shale_critical_porosity: HeldPorosity = None,
    well: pk.Well | None = None,
) -> CalibrationFit:
    """Fit the moduli and critical porosities of sand and shale to the logs of each facies or zone.

    Hill's average, Nur's frame and Gassmann's equation give K and μ, which are fitted to the measured moduli
    by bounded least squares. `fluid` is the fluid in place, and `vsh` is shale's share of the solid. A
    parameter that is given is held; one named in `share` is the same in every facies. `unfixed` names those
    that end on a bound, have a standard error above 25 %, or make shale stiffer than sand.

    Range: sand and shale with a measured shear log, and 20 or more samples of each facies.
    Source: Ceschim (2008), with the signs of Gassmann's equation and the critical porosity corrected.

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> porosity, vsh = np.random.default_rng(1).uniform(0.05, 0.3, (2, 50))
    >>> rock = pk.Rock({"clay": vsh, "quartz": "rest"}, porosity, water)
    >>> fit = pk.models.calibrate_gassmann(rock.vp, rock.vs, rock.density, porosity, vsh, water)
    >>> fit.facies["SAND_SHEAR_MODULUS"].quantity.round(1)
    <[44.] GPa>
    """
    moduli = (sand_bulk_modulus, sand_shear_modulus, shale_bulk_modulus, shale_shear_modulus)
    held = dict(
        zip(FACIES_PARAMETERS, (*moduli, sand_critical_porosity, shale_critical_porosity), strict=True)
    )
    if by_zone and by is not None:
        raise pk.PetrokitError("Give calibrate_gassmann by= or by_zone=, not both.")
    by = zone_curve(well, vp.depth, len(vp)) if by_zone else by
    samples = usable_samples(vp, (vs, rhob, porosity, vsh), fluid, by, where)
    searches = {}
    for name, (start, low, high) in _SEARCHES.items():
        values = np.full(len(samples.names), held[name] or start)
        searches[name] = Parameter(
            values, low, high, "held" if held[name] else "shared" if name in share else "fitted"
        )
    fit = fit_result(samples, fluid, searches, fit_samples(samples, searches), by_zone)
    warn_of_weak_fit("calibrate_gassmann", fit)
    return fit
