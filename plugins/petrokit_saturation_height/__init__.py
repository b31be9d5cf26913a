"""Saturation against height, rock types, pressure gradients and fluid contacts."""
