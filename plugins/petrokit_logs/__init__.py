"""Formation evaluation from conventional logs. Its models are reached as `pk.models.name`."""

# Importing a module declares its models.
from petrokit_logs import (  # noqa: F401
    core_calibration,
    editing,
    evaluation,
    former_paths,
    quality,
    thin_beds,
    velocities,
    zones_and_path,
)

former_paths.register()
