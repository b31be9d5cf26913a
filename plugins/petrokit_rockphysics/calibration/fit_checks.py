"""What a calibration warns of: values that it cannot fix, a poor fit, and a wrong answer to a new fluid."""

import numpy as np

import petrokit as pk
from petrokit_rockphysics.calibration.fit_result import CalibrationFit
from petrokit_rockphysics.calibration.samples import FEWEST_SAMPLES
from petrokit_rockphysics.calibration.sand_shale_model import FACIES_PARAMETERS, minerals_and_frame
from petrokit_rockphysics.elasticity import velocities_from_moduli
from petrokit_rockphysics.gassmann import gassmann_saturated
from petrokit_rockphysics.log_arrays import counted
from petrokit_rockphysics.minerals import mineral
from petrokit_rockphysics.mixing_laws import hill

_POOR_FIT = 0.25
# Typical fluids of a reservoir, on which the model is tried: bulk modulus in GPa, and density in g/cm3.
_TRIAL_FLUIDS = {"gas": (0.06, 0.2), "brine": (2.8, 1.03)}
# In percent of Vp: the gap between the model and the logs that matters, and that which does if signs differ.
_WIDE_GAP, _GAP_ACROSS_ZERO = 1.0, 0.5


def warn_of_weak_fit(model: str, fit: CalibrationFit, of_unfixed: bool) -> None:
    if fit.unfixed and of_unfixed:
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
        pk.warn(f"{model}: porosity is above the critical at {counted(loose)}, so the modelled Vs is 0.")


def warn_of_disagreement(model: str, fit: CalibrationFit) -> None:
    if gaps := disagreement(fit):
        pk.warn(
            f"{model}: the calibrated rock and the logs disagree about a change of fluid. In clean, porous "
            f"rock, {gaps}. Where Vp and Vs are measured, start scenarios from them."
        )


def disagreement(fit: CalibrationFit) -> str:
    """How the model's mean change of Vp with a new fluid differs from that of the logs, if it does.

    A good fit to velocity does not ensure a good prediction of a change, so that is tried for itself.
    """
    samples = fit._samples.subset((fit._samples.vsh < 0.3) & (fit._samples.porosity > 0.1))
    values = samples.at_samples(fit._estimates)
    fitted_mineral, fitted_dry, fitted_shear = minerals_and_frame(
        values, samples.porosity, samples.vsh, samples.pressure
    )
    # The logs are read with grains at least as stiff as quartz, whatever the fit says.
    sand = np.maximum(values["sand_bulk_modulus"], mineral("quartz").bulk_modulus.m_as("GPa"))
    real_mineral = hill([sand, values["shale_bulk_modulus"]], [1 - samples.vsh, samples.vsh])
    measured_dry = samples.measured_frame(real_mineral)
    compared = np.isfinite(measured_dry)
    if compared.sum() < FEWEST_SAMPLES:
        return ""
    fluid_density = np.broadcast_to(fit._fluid.density.m_as("g/cm3"), samples.length)[samples.rows]

    def change(solid: pk.Array, dry: pk.Array, shear: pk.Array, fluid: tuple[float, float]) -> float:
        before, after = (
            velocities_from_moduli(
                gassmann_saturated(dry, solid, modulus, samples.porosity),
                shear,
                samples.density + samples.porosity * (density - fluid_density),
            )[0]
            for modulus, density in ((samples.fluid_modulus, fluid_density), fluid)
        )
        return float(100 * np.nanmean(after[compared] / before[compared] - 1))

    gaps = []
    for name, fluid in _TRIAL_FLUIDS.items():
        modelled = change(fitted_mineral, fitted_dry, fitted_shear, fluid)
        measured = change(real_mineral, measured_dry, samples.moduli[1], fluid)
        if abs(modelled - measured) > (_WIDE_GAP if modelled * measured > 0 else _GAP_ACROSS_ZERO):
            gaps.append(
                f"{name} changes Vp by {modelled:+.1f} % in the model and {measured:+.1f} % in the logs"
            )
    return ", and ".join(gaps)
