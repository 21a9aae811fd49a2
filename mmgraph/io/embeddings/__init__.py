"""Embeddings, and the graphs of their nearest neighbours."""
