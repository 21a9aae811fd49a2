"""Dense matrix products on NumPy arrays."""
