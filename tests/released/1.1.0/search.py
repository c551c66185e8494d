def solve(task, rng):
    while task.remaining:
        task.evaluate(rng.uniform(task.lower, task.upper, (50, len(task.lower))))
