"""Ways to find a design. Each returns a candidate, which the evaluator then judges."""
