"""Work over all sources: extremes by brute force, statistics, and all distances."""
