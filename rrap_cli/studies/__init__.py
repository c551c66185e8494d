"""Questions that take several solves or evaluations. Each module returns frozen findings, and prints nothing."""
