"""The second calibration on logs: the dry frame's sensitivity to effective pressure."""

from typing import Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Pressure
from petrokit_rockphysics.calibration import least_squares
from petrokit_rockphysics.calibration.fit_checks import disagreement, warn_of_disagreement, warn_of_weak_fit
from petrokit_rockphysics.calibration.fit_moduli import fit_samples
from petrokit_rockphysics.calibration.fit_result import CalibrationFit, fit_result
from petrokit_rockphysics.calibration.least_squares import Estimate, Parameter
from petrokit_rockphysics.calibration.samples import FEWEST_SAMPLES, Samples
from petrokit_rockphysics.calibration.sand_shale_model import (
    FACIES_PARAMETERS,
    OFFSETS,
    SAND_FRAME,
    Calibration,
)
from petrokit_rockphysics.log_arrays import broadcast_logs
from petrokit_rockphysics.pressure_sensitivity import (
    COEFFICIENTS,
    E_SEARCH,
    PC_SEARCH,
    Sensitivity,
    sensitivity_fields,
)

_OFFSET_SEARCH = (1.0, -30.0, 30.0)
_NARROWEST_RANGE = 5.0  # MPa


def _fit_pressure(
    first: CalibrationFit, samples: Samples, method: str, known: Sensitivity | None
) -> dict[str, Estimate]:
    """Fit by either method, with E and Pc held at `known` if it is given."""

    def shared(start: float, low: float, high: float) -> Parameter:
        return Parameter(np.full(len(samples.names), start), low, high, "shared")

    kept = {
        name: first._estimates[name] for name in FACIES_PARAMETERS | SAND_FRAME if name in first._estimates
    }
    searches = dict(first._searches)
    if method == "offset":
        searches = {name: Parameter(found.values, 0, np.inf, "held") for name, found in kept.items()}
    for name, unit in COEFFICIENTS.items():
        searches[name] = shared(*(PC_SEARCH if unit else E_SEARCH))
        if known is not None:
            value = pk.Q(getattr(known, name)).m_as(unit)
            searches[name] = attrs.evolve(shared(value, 0, np.inf), role="held")
    if method == "joint":
        return fit_samples(samples, searches)
    searches |= {name: shared(*_OFFSET_SEARCH) for name in OFFSETS}
    return fit_samples(samples, searches) | kept


@pk.model
def calibrate_pressure(
    calibration: Calibration,
    effective_pressure: Pressure,
    *,
    pore_pressure: Pressure | None = None,
    sensitivity: Sensitivity | None = None,
    fallback: Sensitivity | None = None,
    method: Literal["joint", "offset"] = "joint",
    warn_of_unfixed: bool = True,
) -> CalibrationFit:
    """Add the frame's sensitivity to effective pressure to the result of `calibrate_gassmann`.

    Mdry = M/(1 + E exp(-Pe/Pc)) for each modulus. 'joint' fits E and Pc together with the first step's
    parameters. 'offset' keeps those, and fits a constant δ added to M; it is biased, since the first step has
    already taken up the mean effect of pressure. `pore_pressure` recomputes the fluid at each sample. E and
    Pc are held at `sensitivity` if it is given, and at `fallback` if the logs turn out not to fix them.
    `warn_of_unfixed` is as in `calibrate_gassmann`.

    Range: effective pressure must span 5 MPa and half of Pc, which one reservoir seldom does; otherwise it
    warns.
    Source: Ceschim (2008), whose method is 'offset', and MacBeth (2004).

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> porosity, vsh, depth = np.random.default_rng(1).uniform(0.05, 0.3, (3, 50))
    >>> plugs = pk.models.sensitivity_macbeth(1, pk.Q("9 MPa"), 1, pk.Q("8 MPa"))
    >>> pressure = pk.Q(100 * depth, "MPa")
    >>> rock = pk.Rock({"clay": vsh, "quartz": "rest"}, porosity, water, effective_pressure=pk.Q("1 GPa"))
    >>> rock = rock.at(effective_pressure=pressure, sensitivity=plugs)
    >>> first = pk.models.calibrate_gassmann(rock.vp, rock.vs, rock.density, porosity, vsh, water)
    >>> pk.models.calibrate_pressure(first, pressure).sensitivity.pc_bulk.round(1)
    <9 MPa>
    """
    if not isinstance(calibration, CalibrationFit):
        raise pk.PetrokitError(
            "A saved calibration has no logs to fit. Give the result of calibrate_gassmann."
        )
    samples, fluid = calibration._samples, calibration._fluid
    if pore_pressure is not None:
        fluid = fluid.at(pk.Q(pore_pressure, "MPa"))
    effective, stiffness, _ = broadcast_logs(
        effective_pressure, fluid.bulk_modulus.m_as("GPa"), np.empty(samples.length)
    )
    effective, stiffness = effective[samples.rows], stiffness[samples.rows]
    samples = attrs.evolve(samples, pressure=effective, fluid_modulus=stiffness)
    samples = samples.subset(np.isfinite(effective + stiffness))
    if len(samples.rows) < FEWEST_SAMPLES:
        raise pk.PetrokitError(
            f"Only {len(samples.rows)} calibrated samples have a pressure; {FEWEST_SAMPLES} are needed."
        )

    estimates = _fit_pressure(calibration, samples, method, sensitivity)
    if sensitivity is None:
        sensitivity, doubt = _fitted_sensitivity(estimates, np.asarray(samples.pressure))
        if doubt and fallback is not None:
            pk.warn(f"calibrate_pressure: {doubt}. The coefficients of fallback= are used instead.")
            sensitivity, estimates = fallback, _fit_pressure(calibration, samples, method, fallback)
        elif doubt:
            pk.warn(
                f"calibrate_pressure: {doubt}. Take them from plugs: give sensitivity=, from fit_macbeth."
            )
    # Without the plugs' own table and figures, which belong to their fit.
    plain = Sensitivity(**{name: getattr(sensitivity, name) for name in attrs.fields_dict(Sensitivity)})
    fit = fit_result(samples, fluid, calibration._searches, estimates, calibration._by_zone, plain)
    if not set(fit.unfixed.split("; ")) <= {"", *calibration.unfixed.split("; ")}:
        warn_of_weak_fit("calibrate_pressure", fit, warn_of_unfixed)
    if not disagreement(calibration):  # or the first step has said so
        warn_of_disagreement("calibrate_pressure", fit)
    return fit


def _fitted_sensitivity(estimates: dict[str, Estimate], pressure: pk.Array) -> tuple[Sensitivity, str]:
    """The fitted coefficients, and why they are in doubt if they are. This also marks their status."""
    low, high = np.percentile(pressure, [1, 99])
    values = {name: estimates[name].values[0] for name in COEFFICIENTS}
    narrow = high - low < max(_NARROWEST_RANGE, min(values["pc_bulk"], values["pc_shear"]) / 2)
    for name in COEFFICIENTS:
        # Over a short range, any trend with depth passes for an effect of pressure, whatever its error.
        if narrow and least_squares.is_fixed(estimates[name].status[0]):
            estimates[name].status[0] = least_squares.UNCERTAIN
    unfixed = ", ".join(
        name for name in COEFFICIENTS if not least_squares.is_fixed(estimates[name].status[0])
    )
    errors = {name: estimates[name].errors[0] for name in COEFFICIENTS}
    verdict = "too narrow a range to" if narrow else "over which the logs do not"
    doubt = f"effective pressure runs from {low:.1f} to {high:.1f} MPa, {verdict} fix {unfixed}"
    return Sensitivity(**sensitivity_fields(values, errors), unfixed=unfixed), doubt if unfixed else ""
