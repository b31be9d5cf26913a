"""Where modules stood in version 0.1. Pickles name classes and models by module, and must still load."""

import importlib
import sys

_MOVED = {
    "axis": "symmetry_axis",
    "drawing": "stereograms",
    "linear": "linear_inversion",
    "media": "stiffness_models",
    "noise": "noise_study",
    "observations": "picks",
    "plugs": "thomsen_from_plugs",
    "quartic": "weak_anisotropy",
    "reference": "isotropic_reference",
    "synthetic": "synthetic_picks",
    "verdict": "symmetry_verdict",
}


def register() -> None:
    """Make each former path a second name for the module that took its place."""
    for former, present in _MOVED.items():
        module = importlib.import_module(f"{__package__}.{present}")
        sys.modules[f"{__package__}.{former}"] = module
        setattr(sys.modules[__package__], former, module)
