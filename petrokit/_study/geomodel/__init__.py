"""Logs as a geomodel takes them: with positions and zone codes, sampled or blocked, and their summary."""
