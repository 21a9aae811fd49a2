"""A graph as arrays: its edge table, its weights, and the layout that kernels search."""
