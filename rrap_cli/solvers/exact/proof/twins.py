"""Recognise partial designs that are the same but for the order of identical subsystems."""

import numpy as np

from rrap_cli.model.numeric import Ints
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.stages import Choices


class Twins:
    """Gives each choice a tag, such that equal sums of tags mean equal sets of choices.

    A tag is 126 random bits, so the chance that two different sets in one merge share a sum is below 1e-20.
    """

    def __init__(self, program: Program, separable: bool) -> None:
        self.program, self.separable = program, separable
        kinds: dict[object, int] = {}
        subsystems = program.options.identities if program.pieces.continuous else ()
        self.kind = np.array([kinds.setdefault(each, len(kinds)) for each in subsystems])
        self.shapes = {
            min(group.members): (group.diagram, tuple(np.argsort(group.members).tolist()))
            for group in program.risk.system.groups
        }
        self.known: dict[object, Ints] = {}
        self.random = np.random.default_rng(0)

    def tags(self, choices: Choices) -> Ints:
        """[choices, 2]: zero for a choice that its totals describe in full, else shared only by its exact twins."""
        if not self.separable:  # within one group no two subsystems are alike
            return self.random.integers(2**63, size=(len(choices.options), 2))
        tags = np.zeros((len(choices.options), 2), np.int64)
        if not self.program.pieces.continuous:
            return tags
        pieces, table = self.program.pieces, self.program.pieces.options
        members = choices.members.repeat(choices.sizes, axis=0)
        lone = pieces.lone[choices.options[:, 0]]
        shape = self.shapes[int(members[0, 0])] if members.shape[1] > 1 else None
        kinds, options = self.kind[members], choices.options - table.first[members]
        for at in np.flatnonzero(table.chosen[choices.options].any(axis=1)).tolist():
            key = (shape, bool(lone[at]), kinds[at].tobytes(), options[at].tobytes())
            if key not in self.known:
                self.known[key] = self.random.integers(2**63, size=2)
            tags[at] = self.known[key]
        return tags
