"""Exact algorithms."""
