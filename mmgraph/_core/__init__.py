"""Compiled kernels. They take arrays, trust their callers, and release the GIL."""
