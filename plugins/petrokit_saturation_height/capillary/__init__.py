"""Capillary pressure from the laboratory: reading it, correcting it and fitting it."""

from petrokit_saturation_height.capillary import curves, equations, plug_fits  # noqa: F401
