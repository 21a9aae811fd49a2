"""The approximation and reachability algorithms of the paper, one to a file."""
