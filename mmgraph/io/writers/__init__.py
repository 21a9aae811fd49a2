"""One writer for each format that mmgraph can write."""
