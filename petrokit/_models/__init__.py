"""Models: numpy functions whose annotations give their units.

`signature` reads the annotations, `arguments` converts what a caller gives, `model` applies the rules for
ranges and nulls, `registry` finds models by name, and `namespace` offers them as `pk.models` and
`well.models`.
"""
