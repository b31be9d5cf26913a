"""Quality checks. Each is a model that flags the samples of one log, and `petrokit qc` runs them all."""

from petrokit_logs.quality import borehole, casing, depth_match, off_depth, outlying_wells, readings  # noqa: F401
