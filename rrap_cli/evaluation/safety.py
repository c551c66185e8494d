"""A safety loop's figures: its probability of failure on demand, the SIL band, and each subsystem's share."""

from collections.abc import Sequence

from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.importance import importances
from rrap_cli.evaluation.measure import measure
from rrap_cli.evaluation.result import Allocation
from rrap_cli.model.problem import AVAILABILITY, ROUNDING, Case, Problem

HIGHEST_SIL = 4


def is_on_demand(problem: Problem, measured: str) -> bool:
    """Whether the chance of failure is a PFDavg. On a mission, that takes a pfd in every subsystem."""
    tested = (kind.is_averaged for kind in problem.parts.kinds)
    return any(tested) if measured == AVAILABILITY else all(tested)


def sil_of(pfd: float) -> int:
    """The band in low demand, or 0 for none. Its upper end counts, as it does in `target: SIL 2`."""
    return sum(pfd <= 10.0**-level * (1 + 4 * ROUNDING) for level in range(1, HIGHEST_SIL + 1))


def pfd_shares(problem: Problem, case: Case, design: Sequence[Allocation]) -> list[tuple[float, float]]:
    """Each subsystem's own PFDavg, and its share of the loop's. Outside a series, its importance weighs that share."""
    arrays = design_of(problem, design)
    own = measure(problem, case, arrays).q[:, 0]
    weights = own * importances(problem, case, arrays) if problem.system.groups or problem.copied else own
    return list(zip(own.tolist(), (weights / (weights.sum() or 1.0)).tolist()))
