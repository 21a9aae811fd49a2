"""Splits, numbers and spells text."""
