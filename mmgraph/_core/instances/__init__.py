"""What generators and solvers of instances need."""
