"""Saturation against height, rock types, pressure gradients and fluid contacts."""

# Importing a module declares its models.
from petrokit_saturation_height import capillary, height_model, pressures, rock_types  # noqa: F401
