"""The one door to the traversal kernels, and what runs and counts the searches behind it."""
