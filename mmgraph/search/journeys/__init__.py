"""Searches whose paths may change mode. docs/journeys.md has the method."""
