"""Sweeps, solving for an input, sensitivity, and the worst case over tolerances."""
