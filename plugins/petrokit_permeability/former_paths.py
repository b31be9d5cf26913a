"""Where modules stood in version 0.1. Pickles name classes and models by module, and must still load."""

import importlib
import sys

_MOVED = {
    "bins": "nmr.bins",
    "calibration": "core.calibration",
    "calibration_result": "core.calibration_result",
    "capillary": "core.capillary_pressure",
    "darcy": "flow_tests.darcy",
    "distribution": "nmr.t2_distribution",
    "echoes": "nmr.echo_trains",
    "empirical": "permeability_equations",
    "inversion": "nmr.t2_inversion",
    "laws": "core.power_laws",
    "lines": "flow_tests.straight_lines",
    "matching": "plug_matching",
    "pressure_tests": "flow_tests.pressure_records",
    "regression": "core.least_squares",
    "relaxation": "nmr.relaxation",
    "solver": "nmr.nonnegative_ridge",
}


def register() -> None:
    """Make each former path a second name for the module that took its place."""
    for former, present in _MOVED.items():
        module = importlib.import_module(f"{__package__}.{present}")
        sys.modules[f"{__package__}.{former}"] = module
        setattr(sys.modules[__package__], former, module)
