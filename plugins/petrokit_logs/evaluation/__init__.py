"""Conventional formation evaluation: shale, porosity, minerals, water, saturation and pay."""

from petrokit_logs.evaluation import (  # noqa: F401
    baselines,
    crossplots,
    end_points,
    header_values,
    hydrocarbon_correction,
    lithology,
    mineral_inversion,
    net_pay,
    porosity,
    recorded_scales,
    saturation,
    screening,
    shale_volume,
    water_resistivity,
)
