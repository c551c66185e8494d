"""From a problem to a result. Solvers propose designs and bounds; `solve` has the evaluator confirm them."""
