"""What Fluid and Rock share. Their equations are models, in the rock-physics plugin."""
