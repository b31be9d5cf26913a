"""Water saturation as a function of height above the free-water level: fitted, saved and applied."""

from petrokit_saturation_height.height_model import comparison, fit, saved_model  # noqa: F401
