__version__ = "1.2.0"

FORMAT = 1
"""The version of problem files, results, baselines and run records."""
