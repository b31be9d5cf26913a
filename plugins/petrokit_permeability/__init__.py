"""Permeability from NMR, from other logs and from pressure tests. Reach the models as `pk.models.name`."""

# Importing a module declares its models.
from petrokit_permeability import core, flow_tests, former_paths, nmr, permeability_equations  # noqa: F401

former_paths.register()
