"""Editing logs from a script. Each model gives a new curve, and the recorded one stays as it was."""

from petrokit_logs.editing import blocking, normalization, patching, repairs  # noqa: F401
