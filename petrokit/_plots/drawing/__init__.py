"""Draws a plot's content with matplotlib. matplotlib loads slowly, so import these only to draw."""
