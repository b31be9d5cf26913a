"""Where modules stood in version 0.1. Pickles name classes and models by module, and must still load."""

import importlib
import sys

_MOVED = {
    "bounded": "evaluation.bounded_least_squares",
    "crossplots": "evaluation.crossplots",
    "end_points": "evaluation.end_points",
    "fitting": "core_calibration.fit_regression",
    "hydrocarbon": "evaluation.hydrocarbon_correction",
    "laminated": "thin_beds.sand_proportion",
    "least_squares": "core_calibration.least_squares",
    "matching": "core_calibration.depth_matching",
    "minerals": "evaluation.mineral_inversion",
    "net_sand": "thin_beds.net_sand",
    "porosity": "evaluation.porosity",
    "regression": "core_calibration.apply_regression",
    "sampling": "interpolation",
    "sand_fit": "thin_beds.sand_proportion_fit",
    "saturation": "evaluation.saturation",
    "shale": "evaluation.shale_volume",
    "summation": "evaluation.net_pay",
    "velocity": "velocities.published_relations",
    "velocity_trends": "velocities.trends",
    "water": "evaluation.water_resistivity",
}


def register() -> None:
    """Make each former path a second name for the module that took its place."""
    for former, present in _MOVED.items():
        module = importlib.import_module(f"petrokit_logs.{present}")
        sys.modules[f"petrokit_logs.{former}"] = module
        setattr(sys.modules["petrokit_logs"], former, module)
