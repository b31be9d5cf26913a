"""Logs tied to core: permeability calibration, the T2 cut-off and capillary pressure."""

from petrokit_permeability.core import calibration, capillary_pressure, nmr_comparison, power_laws  # noqa: F401
