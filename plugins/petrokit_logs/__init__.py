"""Formation evaluation from conventional logs. Its models are reached as `pk.models.name`."""

# Importing a module declares its models.
from petrokit_logs import core_calibration, evaluation, former_paths, thin_beds, velocities, zones_and_path  # noqa: F401

former_paths.register()
