"""The bound from weighted trains, which prices the limits and then solves the structure exactly, on convex hulls."""
