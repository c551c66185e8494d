"""What common causes leave within reach, however much redundancy there is."""

import math

import numpy as np

from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.model.copies import system_hazard
from rrap_cli.model.numeric import TINY, log_complement, zero_if_stand_in
from rrap_cli.model.problem import Case, Problem
from rrap_cli.notes import Kind, Note
from rrap_cli.wording import pfd_text, rounded_up

DIGITS = 4
"""Shown after the nines."""
OUT_OF_SIGHT = 1e-9
"""A ceiling closer to 1 than this is no news, unless the target comes within a factor of 100 of it."""


def least_hazard(problem: Problem, case: Case) -> float:
    """-ln R or -ln A if nothing failed but by common causes, with the best part or r, and the most copies."""
    parts = problem.parts_for(case)
    log_p = -np.maximum(np.minimum.reduceat(parts.shared_hazards(), parts.first[:-1]), TINY)[:, None]
    most = np.array([[group.copies.most] for group in problem.copied])
    return float(zero_if_stand_in(system_hazard(problem.system, problem.copied, most, log_complement(log_p), log_p))[0])


def ceiling_note(problem: Problem, case: Case) -> tuple[Note, ...]:
    """Empty if no common cause can bring the system down, or hardly ever."""
    if not any(each.common_cause for each in problem.subsystems) or not (hazard := least_hazard(problem, case)):
        return ()
    if hazard < min(OUT_OF_SIGHT, case.max_hazard / 100):
        return ()
    text = f"With these shared causes no design passes {_rounded_up(hazard)}: common_cause caps the {case.measure}."
    if is_on_demand(problem, case.measure):
        floor = -rounded_up(math.expm1(-hazard), 3)
        text = f"With these shared causes no design has a PFDavg below {pfd_text(floor)}, however many channels it has."
    return (Note(text, Kind.CEILING),)


def _rounded_up(hazard: float) -> str:
    """So that the statement holds as it is printed."""
    down = -math.expm1(-hazard)
    places = DIGITS - 1 - math.floor(math.log10(down))
    kept = math.floor(down * 10.0**places * (1 + 1e-14))
    if places > 12:
        return f"1 - {kept / 10.0**places:.{DIGITS - 1}e}"
    return f"{max(1 - kept / 10**places, 10.0**-places):.{places}f}"
