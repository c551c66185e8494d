"""Records of runs that never took place, whose statistics can be worked by hand. The optimum's loss is 0.1."""


def run(solver, number, loss, problem="p", **fields):
    """It finds its one design at 10 times its number of evaluations."""
    return {
        **{"format": 1, "problem": problem, "case": "c", "solver": solver, "run": number, "seed": number},
        **{"status": "feasible" if loss else "unknown", "reason": None, "objective": loss and 1 - loss, "loss": loss},
        **{"aim": "reliability", "evaluations": 100, "budget": 100, "campaign_seed": 1, "seconds": 2.0},
        **{"problem_hash": "h", "solver_hash": None},
        "trace": [{"evaluations": 10 * number, "loss": loss, "seconds": 1.0}] if loss else [],
        "optimum": {"status": "optimal", "objective": 0.9, "loss": 0.1},
        **fields,
    }
