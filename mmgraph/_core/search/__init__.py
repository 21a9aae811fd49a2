"""Searches from one origin."""
