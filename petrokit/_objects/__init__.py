"""The objects that users hold: Curve, Well, Zone, Table, Survey, Fluid and Rock.

A few of their methods, such as `well.write()` and `well.models`, need a higher layer. Each imports it inside
the method, which keeps the layers loadable in order and start-up quick. The import rules in pyproject.toml
list every such import.
"""
