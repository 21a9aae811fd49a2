"""Searches from many sources, reduced as they end."""
