"""What the graph's constructors need: columns, other libraries' objects, and checks."""
