"""Calibrating logs to core: matching their depths, fitting regressions, and applying those elsewhere."""

from petrokit_logs.core_calibration import apply_regression, depth_matching, fit_regression  # noqa: F401
