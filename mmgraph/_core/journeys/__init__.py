"""Kernels of a single search whose journeys may change mode."""
