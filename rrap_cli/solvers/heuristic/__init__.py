"""Solvers that only see a black box: plug-ins, and SciPy's baselines. They give designs and never a bound."""
