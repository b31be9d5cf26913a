"""Module paths of earlier releases, which still import since a pickle names the module of what it holds."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

_PACKAGE = "petrokit_rockphysics"
# A module of an earlier release: where its classes and models are now.
_MOVED = {
    "calibrate": ("calibration.fit_moduli", "calibration.fit_pressure"),
    "calibration": ("calibration.sand_shale_model",),
    "calibration_fit": ("calibration.fit_result", "calibration.samples"),
    "constructors": ("script_constructors",),
    "elastic": ("elasticity", "gassmann"),
    "fitting": ("calibration.least_squares",),
    "frames": ("dry_frames",),
    "macbeth": ("pressure_sensitivity", "calibration.fit_plugs"),
    "minerals": ("mixing_laws",),
    "scenarios": ("substitution",),
    "shear": ("shear_prediction",),
}


def _find(former: str, name: str) -> Any:
    if not name.startswith("_"):
        for home in _MOVED[former]:
            if name in (contents := vars(import_module(f"{_PACKAGE}.{home}"))):
                return contents[name]
    raise AttributeError(f"module '{_PACKAGE}.{former}' has no attribute '{name}'")


def install() -> None:
    """Make each former path a module, if it is no longer one, that finds what has moved out of it."""
    for former in _MOVED:
        path = f"{_PACKAGE}.{former}"
        module = sys.modules.setdefault(path, ModuleType(path))
        vars(module)["__getattr__"] = partial(_find, former)
        setattr(sys.modules[_PACKAGE], former, module)
