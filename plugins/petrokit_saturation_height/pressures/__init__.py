"""Formation pressures against depth: gradients, barriers and contacts."""

from petrokit_saturation_height.pressures import fluid_contacts, formation_tests  # noqa: F401
