"""Components, and passes over the acyclic graph between them."""
