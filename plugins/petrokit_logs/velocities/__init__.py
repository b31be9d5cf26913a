"""Sonic velocity against porosity, clay and density."""

from petrokit_logs.velocities import published_relations, trends  # noqa: F401
