"""The paper's approximations, one theorem to a file."""
