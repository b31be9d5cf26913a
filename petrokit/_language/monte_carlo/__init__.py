"""Monte Carlo: runs a script on draws from its distributions, and sums up the results."""
