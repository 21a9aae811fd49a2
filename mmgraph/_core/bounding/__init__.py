"""The pair cover."""
