"""Many weighted sources at once: contract each mode, then search a batch in vector lanes."""
