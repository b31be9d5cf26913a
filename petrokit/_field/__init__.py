"""A script on many wells, for both `petrokit run` and `pk.run_field`.

`plan` checks the run and carries it out. It hands each well to one of the `workers`, which calls `one_well`,
and adds what comes back to the `totals`. The `environment` alone decides which plugins and families a process
has, and `output_folder` alone touches the outputs. A well's *stem* is the name that its output files share.
"""
