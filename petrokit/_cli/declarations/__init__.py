"""Declares the commands, with their arguments and help. Their work is in `commands/`.

Each imports its module only when it is called, so that `--help` and the other commands do not wait for it.
"""
