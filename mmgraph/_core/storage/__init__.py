"""Builds the layout."""
