"""Who reaches whom: components, counts of reach, and the paper's linear tests."""
