"""From a structure as it was written to its independent modules and their decision diagrams."""
