"""Conventional formation evaluation: shale, porosity, minerals, water, saturation and pay."""

from petrokit_logs.evaluation import (  # noqa: F401
    crossplots,
    end_points,
    hydrocarbon_correction,
    mineral_inversion,
    net_pay,
    porosity,
    recorded_scales,
    saturation,
    shale_volume,
    water_resistivity,
)
