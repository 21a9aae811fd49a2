"""Many weighted sources at once, each in one lane of a vector."""
