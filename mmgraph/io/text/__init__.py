"""Between bytes and cells: what every reader and writer of text shares."""
