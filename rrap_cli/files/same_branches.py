"""Find parallel branches that are made of the same blocks. Their author most likely meant two sets of equipment."""

from collections.abc import Hashable, Sequence

from rrap_cli.errors import quoted
from rrap_cli.model.structure import IN, OUT, AtLeast, Block, Groups, Links, Paths, Structure, members
from rrap_cli.notes import Note, reading

SENTENCE = (
    "parallel branches are made of the same blocks, such as {}. A name that appears twice is one physical item, so "
    "the second branch is no spare. For separate equipment, give each its own name."
)
EXAMPLES = 20


def same_branches(structure: Structure, groups: Groups, names: Sequence[str], place: str) -> list[Note]:
    forms = _Forms()
    for name, group in groups.items():
        forms.named[name] = forms.of(group)
    forms.of(structure)
    return [reading(place, SENTENCE, quoted(names[members(each, groups)[0]])) for each in forms.repeated[:EXAMPLES]]


class _Forms:
    """Numbers each structure, so that two which differ only in the order of their blocks get one number."""

    def __init__(self) -> None:
        self.numbers: dict[Hashable, int] = {}
        self.named: dict[Block, int] = {}
        self.repeated: list[Structure] = []

    def of(self, structure: Structure) -> int:
        form: Hashable
        match structure:
            case AtLeast():
                branches = [self.of(block) for block in structure.blocks]
                if len(branches) == 1:
                    return branches[0]
                if not structure.is_series:
                    self.compare(branches, structure.blocks)
                form = (structure.count, *sorted(branches))
            case Paths():
                return self.of(AtLeast(1, tuple(AtLeast(len(path), path) for path in structure.paths)))
            case Links():
                ends = (tuple(end if end in (IN, OUT) else self.of(end) for end in link) for link in structure.links)
                form = frozenset(ends)
            case str():
                return self.named[structure]
            case _:
                form = structure
        return self.numbers.setdefault(form, len(self.numbers))

    def compare(self, numbers: list[int], branches: Sequence[Structure]) -> None:
        seen = set()
        for number, branch in zip(numbers, branches):
            if number in seen:
                self.repeated.append(branch)
            seen.add(number)
