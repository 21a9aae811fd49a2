"""The exact default, which proves most pairs short without measuring them."""
