"""Source problems, hardness constructions and benchmark graphs."""
