"""What a plot holds: its curves, depths, scales and colours. Nothing here knows how it will be drawn."""
