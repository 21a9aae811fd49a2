"""The pictures that ``--plot`` draws with matplotlib. ``canvas`` opens the file for the others."""
