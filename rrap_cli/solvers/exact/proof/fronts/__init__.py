"""Dynamic programming over the modules of a structure, with Pareto fronts as its states."""
