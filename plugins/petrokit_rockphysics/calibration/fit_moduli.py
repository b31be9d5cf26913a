"""The first calibration on logs: the moduli and critical porosities of sand and shale in each facies."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import BulkDensity, Flag, Porosity, ShaleVolume, VpLog, Vs
from petrokit_rockphysics.calibration import least_squares
from petrokit_rockphysics.calibration.fit_checks import warn_of_disagreement, warn_of_weak_fit
from petrokit_rockphysics.calibration.fit_result import CalibrationFit, fit_result
from petrokit_rockphysics.calibration.least_squares import HELD, Estimate, Parameter
from petrokit_rockphysics.calibration.samples import Samples, usable_samples
from petrokit_rockphysics.calibration.sand_shale_model import FACIES_PARAMETERS
from petrokit_rockphysics.log_arrays import zone_curve
from petrokit_rockphysics.pressure_sensitivity import MODULI

# The start and the bounds of each search. The porosities start high, where every sample still has a frame.
# No sand is stiffer than dolomite or quartz. Its lower bounds are those of a frame: see _with_real_grains.
_SEARCHES = {
    "sand_bulk_modulus": (35.0, 5.0, 100.0),
    "sand_shear_modulus": (25.0, 2.0, 50.0),
    "shale_bulk_modulus": (15.0, 5.0, 60.0),
    "shale_shear_modulus": (6.0, 0.5, 40.0),
    "sand_critical_porosity": (0.55, 0.15, 1.0),
    "shale_critical_porosity": (0.6, 0.15, 1.0),
}
# In GPa, a tenth below quartz's bulk modulus. Feldspars and carbonates are stiffer than quartz.
_SOFTEST_GRAINS = 33.0
# In GPa. The fit has asked for less than quartz has, so K is at the low end of its published values.
_QUARTZ = {"bulk": 36.5, "shear": 44.0}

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
    if all(searches[name].role != HELD for name in ("sand_bulk_modulus", "sand_critical_porosity")):
        estimates = _with_real_grains(samples, searches, estimates)
    for modulus in MODULI:
        sand, shale = (estimates[f"{name}_{modulus}_modulus"] for name in ("sand", "shale"))
        for index in np.flatnonzero(shale.values - sand.values > 2 * np.fmax(shale.errors, 0)):
            # Shale volume is standing in for something else, such as cement.
            if shale.status[index] == least_squares.FITTED:
                shale.status[index] = "above the sand's"
    return estimates


def _with_real_grains(
    samples: Samples, searches: dict[str, Parameter], estimates: dict[str, Estimate]
) -> dict[str, Estimate]:
    """Fit again, with grains of quartz in each facies whose sand came out softer than any sand's grains.

    A weakly cemented sand stiffens slowly as its porosity falls. Nur's line then matches the logs with a high
    critical porosity and a low modulus at zero porosity. That is a fair frame but no mineral: in Gassmann's
    equation it would leave the fluid so little to stiffen that gas, being light, would come out faster.
    """
    grains = {
        modulus: grain
        for modulus, grain in _QUARTZ.items()
        if searches[f"sand_{modulus}_modulus"].role != HELD
    }
    is_soft = np.zeros(len(samples.names), dtype=bool)

    def predict(values: Mapping[str, pk.Array]) -> pk.Array:
        parted = dict(values)
        for modulus, grain in grains.items():
            sought = parted[f"sand_frame_{modulus}_modulus"] = values[f"sand_{modulus}_modulus"]
            parted[f"sand_{modulus}_modulus"] = np.where(is_soft[samples.facies], grain, sought)
        return samples.predict(parted)

    # Facies may share their shale, so a new fit of one can soften another.
    while np.any(newly := (estimates["sand_bulk_modulus"].values < _SOFTEST_GRAINS) & ~is_soft):
        is_soft |= newly
        estimates = least_squares.fit(predict, samples.moduli, samples.facies, searches)
    if is_soft.any():
        for modulus, grain in grains.items():
            found = estimates[f"sand_frame_{modulus}_modulus"] = estimates[f"sand_{modulus}_modulus"]
            estimates[f"sand_{modulus}_modulus"] = Estimate(
                np.where(is_soft, grain, found.values),
                np.where(is_soft, np.nan, found.errors),
                np.where(is_soft, HELD, found.status).tolist(),
            )
    return estimates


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
    warn_of_unfixed: bool = True,
    well: pk.Well | None = None,
) -> CalibrationFit:
    """Fit the moduli and critical porosities of sand and shale to the logs of each facies or zone.

    Hill's average, Nur's frame and Gassmann's equation give K and μ, which are fitted to the measured moduli
    by bounded least squares. `fluid` is the fluid in place, and `vsh` is shale's share of the solid. A
    parameter that is given is held; one named in `share` is the same in every facies. `unfixed` names those
    that end on a bound, have a standard error above 25 %, or make shale stiffer than sand. With
    `warn_of_unfixed` off, they are warned of only when a rock comes to rest on them.

    Where sand comes out below 33 GPa in K, its grains are held at quartz's, and the fitted moduli are those
    of its frame alone. Holding `sand_critical_porosity`, as Ceschim does, turns that off. It warns if the
    model and Gassmann's equation on the logs disagree about what gas or brine would do to Vp.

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
    warn_of_weak_fit("calibrate_gassmann", fit, warn_of_unfixed)
    warn_of_disagreement("calibrate_gassmann", fit)
    return fit
