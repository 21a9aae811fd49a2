"""Side-by-side runs against other tools. Run ``python -m bench [SUITE ...]``."""
