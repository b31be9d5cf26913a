"""Rock physics: pore fluids, minerals, dry frames, and calibrated sensitivity to fluid and pressure."""

# Importing a module declares its models.
from petrokit_rockphysics import (  # noqa: F401
    dry_frames,
    elasticity,
    fluids,
    former_paths,
    gassmann,
    minerals,
    mixing_laws,
    pressure_sensitivity,
    pressures,
    scenarios,
    script_constructors,
    shear_prediction,
    starting_rock,
    substitution,
)
from petrokit_rockphysics.calibration import fit_moduli, fit_plugs, fit_pressure, sand_shale_model  # noqa: F401

former_paths.install()
