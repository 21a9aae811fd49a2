"""The library functions: each checks its request, picks a method and runs it."""
