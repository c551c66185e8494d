"""The block diagram, as markup that page.css lays out. Groups nest as boxes, and links are drawn as a network."""

from collections.abc import Sequence
from html import escape

from rrap_cli.evaluation.result import Allocation
from rrap_cli.model.problem import Problem
from rrap_cli.model.redundancy import Standby
from rrap_cli.model.structure import AtLeast, Links, Paths, Structure
from rrap_cli.output.document import Picture
from rrap_cli.output.views import cells
from rrap_cli.output.views.network import network

MOST_PATHS = 40


def block_diagram(problem: Problem, design: Sequence[Allocation], title: str) -> Picture:
    blocks = [_block(problem, index, design[index] if design else None) for index in range(len(problem.subsystems))]
    drawn: list[int] = []
    notes = []

    def markup(structure: Structure) -> str:
        match structure:
            case Links():
                return network(structure, blocks)
            case Paths():
                if len(structure.paths) > MOST_PATHS:
                    notes.append(f"Only {MOST_PATHS} of the {len(structure.paths)} paths are drawn.")
                paths = tuple(AtLeast(len(path), path) for path in structure.paths[:MOST_PATHS])
                return markup(AtLeast(1, paths))
            case AtLeast() if structure.is_series:
                return f'<div class="series">{"".join(map(markup, structure.blocks))}</div>'
            case AtLeast():
                branches = "".join(f'<div class="branch">{markup(block)}</div>' for block in structure.blocks)
                vote = f'<span class="vote">{structure.count} of {len(structure.blocks)}</span>' * (structure.count > 1)
                return f'<div class="series"><div class="parallel">{branches}</div>{vote}</div>'
        drawn.append(structure)
        return blocks[structure]

    stages = [markup(stage) for stage in _stages(problem.structure)]
    if not isinstance(problem.structure, Links):
        stages[0] = '<span class="end">in</span>' + stages[0]
        stages[-1] += '<span class="end">out</span>'
    notes += ["A name that appears more than once is one subsystem."] * (len(drawn) > len(set(drawn)))
    notes += ["The series runs on from the end of each row to the start of the next."] * (len(stages) > 6)
    html = "".join(f'<div class="stage">{stage}</div>' for stage in stages)
    return Picture(title, f'<div class="diagram">{html}</div>', notes)


def _stages(structure: Structure) -> list[Structure]:
    """The outermost series, which may wrap onto further rows."""
    if isinstance(structure, AtLeast) and structure.is_series:
        return [stage for block in structure.blocks for stage in _stages(block)]
    return [structure]


def _block(problem: Problem, index: int, given: Allocation | None) -> str:
    subsystem, lines, squares = problem.subsystems[index], [], ""
    if given:
        required = subsystem.redundancy.required
        kind = ", standby" if isinstance(subsystem.redundancy, Standby) else f", {required} needed" * (required > 1)
        lines.append(f"{given.x} unit{'s' * (given.x > 1)}{kind}")
        r = f"r = {cells.unit_reliability(subsystem, given).text}"
        lines.append(", ".join(f"{x} {part}" for part, x in given.parts.items()) if given.parts else r)
        squares = f'<span class="units">{"&#9632;" * given.x}</span>' * (given.x <= 10)
    details = "".join(f"<span>{escape(line)}</span>" for line in lines)
    tip = escape("; ".join([subsystem.name, *lines]))
    return f'<div class="block" title="{tip}"><strong>{escape(subsystem.name)}</strong>{squares}{details}</div>'
