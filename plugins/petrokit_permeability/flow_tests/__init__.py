"""Permeability from flow: well tests, formation testers and permeameters."""

from petrokit_permeability.flow_tests import darcy, pressure_records  # noqa: F401
