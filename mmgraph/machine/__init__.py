"""What the machine allows: threads, memory, and the limits on size."""
