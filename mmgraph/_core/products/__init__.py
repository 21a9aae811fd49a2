"""The Boolean and min-plus products."""
