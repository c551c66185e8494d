__version__ = "1.1.0"

FORMAT = 1
"""The version of problem files, results, baselines and run records."""
