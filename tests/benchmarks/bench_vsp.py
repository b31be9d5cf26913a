"""The 500-run noise study beside one inversion. Both sides start from the table of picks."""

import numpy as np
from harness import Ratio, best_of

import petrokit as pk
from petrokit_vsp.isotropic_reference import choose_reference
from petrokit_vsp.linear_inversion import invert_robustly
from petrokit_vsp.picks import rows_from_picks


def run():
    # Receiver 2 of Pereira, Silva and Gomes (2019): 180 sources, and two directions of the well.
    survey = pk.Survey(pk.Q([0, 499.99, 500.01], "m"), [0, 0, 90], [0, 0, 0])
    medium = pk.models.stiffness_thomsen("3.659 km/s", "2.232 km/s", 0.0866, 0.0816, 0.0351).rotated(30, "x")
    sources = pk.models.sources_walkaway("100 m")
    picks = survey.models.simulate_vsp(medium, pk.Q([499.99, 500.01], "m"), sources, slowness=True)
    options = {"picks": picks, "vp": "3.78 km/s", "vs": "2.25 km/s"}

    def parameters_alone():
        rows = rows_from_picks(survey, picks, None, None, 60)
        return invert_robustly(rows, choose_reference(rows, 3.78, 2.25, None, None, None))[0].values

    whole, result = best_of(9, lambda: survey.models.invert_vsp(**options))
    many, study = best_of(9, lambda: pk.models.assess_vsp_noise(result, runs=500))
    bare, values = best_of(9, parameters_alone)
    assert np.allclose(values, result.parameters["value"].values)
    assert (np.abs(study.parameters["mean"].values - values) < study.parameters["std"].values).all()
    task = "500 noisy VSP inversions of 360 rows"
    yield Ratio(task, "one inversion for the 15 parameters", bare + many, bare, at_most=20)
    yield Ratio(task, "one `invert_vsp`, which also fits the axis", whole + many, whole, at_most=20)
