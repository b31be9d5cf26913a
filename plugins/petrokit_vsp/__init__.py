"""Anisotropy and fracture orientation from VSP in a well of any direction. See docs/vsp.md."""

# Importing a module declares its models.
from petrokit_vsp import (  # noqa: F401
    former_paths,
    inversion,
    noise_study,
    stiffness_models,
    synthetic_picks,
    thomsen_from_plugs,
)
from petrokit_vsp.stiffness import Stiffness

__all__ = ["Stiffness"]

former_paths.register()
