"""One writer for each format that mmgraph can write, beside the plain edge list."""
