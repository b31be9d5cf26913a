"""Calibration of a sand-shale model on logs, and of its sensitivity to pressure on logs or plugs."""
