"""The unit rules: each a small named function with a worked example. `rule.py` says how to write one."""
