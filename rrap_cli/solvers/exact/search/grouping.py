"""Turn a long series of small groups into a plain series, whose merges are much quicker."""

from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.whole import is_long_series
from rrap_cli.solvers.outcome import Clock


def with_groups_listed(program: Program, designs: int, clock: Clock) -> Program | None:
    """Each small group as one subsystem. None where that is not possible, or would not pay."""
    tuning = program.tuning
    groups = [
        group.members for group in program.risk.system.groups if len(group.members) <= tuning.schedule.small_group
    ]
    if program.pieces.continuous or not groups or not is_long_series(program):
        return None
    from rrap_cli.solvers.exact.proof.fronts.listing import Listing
    from rrap_cli.solvers.exact.proof.fronts.modules import Modules
    from rrap_cli.solvers.exact.proof.fronts.quotient import quotient

    group_of = {index: number for number, members in enumerate(groups) for index in members}
    modules = Modules(program)
    listing = Listing(modules, [], designs, tuning.fronts.group_boxes, clock)
    for step in modules.tree.gates:
        owners = {group_of.get(index) for index in modules.tree.members[step]}
        if len(owners) == 1 and None not in owners:
            listing.add(step)
    smaller = quotient(listing)
    return smaller if smaller and len(smaller.root) else None
