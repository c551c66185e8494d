"""The values that trade one kind of speed for another. No proof depends on them: what they leave out has a bound.

Tests lower them, so that small problems take the paths of large ones. Tolerances for rounding are not tuning, and stand
beside the code that needs them.
"""

import math
from typing import ClassVar, NamedTuple


class Parameters:
    """Frozen values whose defaults stand in the class. A dataclass of so many fields would slow every start.

    Each is a finite number above 0, or a tuple of such. A count is whole, and all tuples are equally long.
    """

    may_be_zero: ClassVar[tuple[str, ...]] = ()

    def __init__(self, **values: float | tuple[float, ...]) -> None:
        name, types = type(self).__name__, type(self).__annotations__
        for field, value in values.items():
            if field not in types or not self._allows(field, types[field], value):
                raise ValueError(f"{name}.{field} cannot be {value!r}")
        vars(self).update(values)
        if len({len(value) for field in types if isinstance(value := getattr(self, field), tuple)}) > 1:
            raise ValueError(f"the tuples of {name} must be equally long")

    def __setattr__(self, field: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is frozen")

    def _allows(self, field: str, kind: type, value: float | tuple[float, ...]) -> bool:
        if isinstance(value, tuple) == (kind in (int, float)) or value == ():
            return False
        number = int if kind in (int, tuple[int, ...]) else (int, float)
        return all(
            isinstance(each, number) and 0 <= each < math.inf and (each > 0 or field in self.may_be_zero)
            for each in (value if isinstance(value, tuple) else (value,))
        )


class OptionTuning(Parameters):
    """The listing of each subsystem's options."""

    may_be_zero = ("prune_above",)

    prune_above: int = 300
    """Fewer partial mixes than this are not worth a test for dominance."""
    at_once: int = 20_000
    """Mixes, or counts of units, that are handled between two looks at the clock."""
    smallest_block: int = 64
    """Rows that are tested for dominance together. Early blocks are small, since their survivors thin out the rest."""
    largest_block: int = 1024
    rivals: int = 1500
    """A row is compared with no more than this many earlier survivors. Keeping too many rows costs only time."""


class ScheduleTuning(Parameters):
    """Which method runs when."""

    may_be_zero = ("head_start", "head_start_per_piece", "long_head_start", "small_group", "long_series")

    head_start: int = 350_000
    """Of the branch and bound, where all groups are small: a little over the work of the literature's problems."""
    head_start_per_piece: int = 60
    long_head_start: int = 6
    """So many head starts more where the fronts are slow."""
    minor: int = 8
    """A method that seldom decides the kind of problem at hand gets so many times less work than one that does."""
    small_group: int = 12
    """Up to this size a group's whole Pareto front is usually short, and the branch and bound is quick on it."""
    long_series: int = 7
    """Merging group by group pays when so many subsystems lie outside the largest. Else one merge finds a design."""
    reordered_after: tuple[int, ...] = (2, 8, 32)
    """The rounds after which a small group's members are put in the order of their importance at an anchor."""


class BranchTuning(Parameters):
    """The branch and bound: its sizes, then its guide."""

    may_be_zero = ("spare_pieces", "most_terms")

    round: int = 30_000
    """Pieces in a round: enough to spread Python's cost, few enough to stay in the processor's cache."""
    most_held: int = 25_000_000
    """Numbers held by open nodes, past which the search goes depth first and so stops growing."""
    first_width: float = 3
    """The root's pieces span at most this ratio in y, which tells good ones from bad."""
    most_first_pieces: int = 200_000
    most_pieces: int = 1_000_000
    """In the table, which bounds the memory. A piece that is not divided keeps its wider, valid lines."""
    spare_pieces: int = 2_000
    """The table makes room for so many when it grows, beyond doubling."""
    most_terms: int = 1_500
    """A group within this and the next has its terms listed, which is quicker than passes over its diagram."""
    most_listed_members: int = 64
    most_for_curvature: int = 1_000_000
    """Members times nodes. A larger diagram gets only the diagonal of its second derivatives."""

    steps: int = 3
    """Of the ascent in a round."""
    steps_before_merge: int = 10
    """A merge lives by its multipliers, so it is worth more steps to get them right."""
    temperature: float = 0.1
    """Of the ascent, as a share of the gap. Any colder, and Newton's method sees too few pieces to find its way."""
    settled: float = 0.02
    """A full step that changes the smooth bound by less than this share of the gap ends the ascent."""
    patience: int = 30
    """A node whose bound still climbs gets up to this many rounds before it is split."""
    to_blame: float = 0.3
    """Wide pieces or a wide box are worked on first when they lose this share of the gap."""
    share_of_gap: float = 0.05
    """A piece is divided when its lines lose more than this, shared among the subsystems, and more than the next."""
    share_of_reduced_cost: float = 0.15
    last_pieces: int = 3
    """A subsystem with no more pieces has them divided anyway, since only one with several can be split."""
    few_pieces: int = 600
    """With fewer, a round's time is all Python's, so nodes whose options are decided have theirs divided twice."""
    small_batch: int = 1_500
    """A batch with fewer pieces is cut several times, since a round costs much the same for a few more nodes."""
    most_cuts: int = 3
    even_share: float = 0.05
    """Spread over a subsystem's pieces, so that one without a blend still has a gain from a cut, and a mean."""
    blend_weight: float = 0.025
    """Where r is chosen in a group, a cut goes by what the tangent loses. The width of a blend counts only so much."""
    after_cut: float = 0.4
    """The share of its gain that a subsystem is taken to keep once it has been cut."""


class MergeTuning(Parameters):
    """Merges of modules in series. A tuple has one value for each successive merge of a node."""

    may_be_zero = ("unsorted",)

    widths: tuple[int, ...] = (64, 512, 4_096, 32_768, 131_072)
    """How many partial designs it may carry."""
    listed: tuple[int, ...] = (8, 48, 288, 1_728, 10_368)
    """How many choices of each group it may list, for each design wanted."""
    most_work: tuple[int, ...] = (150_000, 900_000, 5_000_000, 30_000_000, 200_000_000)
    """For each of the searches within it, for each design wanted. Other methods wait while a merge runs."""
    windows: tuple[float, ...] = (1.0, 1.2, 1.44, 1.73, 2.07)
    """How far above a group's best those choices may be, in gaps."""
    accuracies: tuple[float, ...] = (0.01, 0.1, 0.1, 0.1, 0.1)
    """How well their values are known in all, in gaps. The first merge is the one that finds a design."""
    most_nudged: int = 8
    """So many multipliers are also tried higher and lower, which prices a design's over- or underuse."""
    pairs: int = 20_000
    """Partial designs times choices that are tried at once, to stay in the processor's cache."""
    spare_widths: int = 3
    """So many times the width is held until those that are alike have been dropped."""
    unsorted: int = 50_000
    """Sorting is worth it only when there are so many pairs too many, and half as many again as are kept."""
    first_batch: int = 16
    """The combined designs are solved in growing batches, since each may lower the cutoff for the next."""
    growth: int = 8
    pieces_in_batch: int = 200_000
    most_polished: int = 8
    """Where r is chosen, the best few are polished first: at most so many designs, with so many pieces."""
    pieces_polished: int = 50_000
    worth_thinning: int = 20_000
    """With more pieces left to search, a much lower cutoff is first applied to the node."""


class FrontTuning(Parameters):
    """Pareto fronts. A tuple has one value for each pass."""

    boxes: tuple[int, ...] = (8_000, 32_000, 128_000, 512_000, 2_000_000)
    """That a join may hold."""
    trials: int = 10
    """Of multipliers, where several amounts compete."""
    listing_boxes: int = 4
    """A listing that runs out of boxes is wasted, so it gets this many times more."""
    group_boxes: int = 32_000
    """For each join in a small group of a long series. A module that needs more stays as it is."""
    smaller: float = 0.7
    """The branch and bound starts again on a new quotient only if that has under this share of the pieces."""
    most_blocks: int = 6
    """A join cannot cope with a gate that has more different blocks, or more nodes. The branch and bound can."""
    most_nodes: int = 500
    first_boxes: int = 2_000
    """With fewer boxes than this, a round of splitting costs more than it saves."""
    chunk: int = 40_000
    """Corners are worked out this many at a time, to stay in the processor's cache."""
    block: int = 192
    """Points with two amounts are compared in pairs within such blocks, and with earlier ones by a staircase."""
    judged_at_once: int = 16


class WeightedTuning(Parameters):
    """Weighted trains. A share of the stake is of what the system's hazard is worth at the multipliers."""

    head_start: int = 12_000_000
    """It seldom needs more. Where it does, the other methods join in."""
    most_combinations: int = 200_000
    """Of the points that a vote or a network joins, times its nodes. With more, its trains' hulls are made coarser."""
    fewest_points: int = 16
    """Where they would have fewer, the method does not apply."""
    knots: int = 48
    """At most so many points of a train's hull get a knot, and the next so many are spread over its range."""
    even_knots: int = 12
    knot_rounds: int = 3
    """Each adds as many knots again, where the chords come close to the bound."""
    most_weighings: int = 20
    """In one ascent."""
    reach: float = 4
    """A step raises a multiplier at most so many times."""
    settled: float = 0.05
    """The ascent ends when it could gain no more than this share of the gap."""
    widest_gap: float = 0.03
    """As a share of the stake. A wider gap is likely the incumbent's fault, and counts as this."""
    near: float = 0.1
    """Hazards that cost no more than this share of the gap are rivals."""
    hump: float = 0.8
    """A train's range is split between rivals if the way from one to the other costs this share of the gap."""
    width: int = 512
    """How many points the joins of a region's first listing keep."""
    wider: int = 4
    """So many times more after a listing that was cut short."""
    most_width: int = 300_000
    dearer: tuple[float, ...] = (0.2, 1.0)
    """A join also keeps the best points with each multiplier so much higher, but the next so many times fewer."""
    thrifty: int = 8
    boxes_per_point: int = 100
    window: float = 0.025
    """As a share of the stake: how far above the bound the first listing looks."""
    further: float = 3
    """The next looks so many times as far as this one was complete."""
    design_width: int = 64
    """Of a listing that only looks for a design, where r is chosen."""
    to_blame: float = 0.3
    """Where r is chosen, pieces are divided while their lines lose this share of the gap."""
    share_of_reduced_cost: float = 0.15
    """A piece whose lines lose less stays whole."""
    decided: float = 0.2
    """Once every option is settled only pieces and ranges are left to blame, so this share of the gap is enough."""


class DesignTuning(Parameters):
    """Polishing and the local search."""

    looks: int = 20
    """For each design wanted: how many offers are looked at for polishing, and how many of its earlier results."""
    largest_change: int = 40
    """In units put in, or subsystems stripped. Small changes are the more frequent."""
    overfilled_share: float = 0.7
    """Of the changes. Where cut sets overlap, a better design is often several units away at once."""
    noise: float = 1.5
    """Prices are distorted by up to about so many powers of e."""
    tolerance: float = 0.15
    """The search may move on from a design that is this much worse than its best, which gets it out of a dip."""
    cost_tolerance: float = 0.005
    subsystems_per_move: int = 1_000
    """A larger system makes several moves for each look at the importances."""
    patience: int = 100
    """Its share of the work halves after so many changes without a better design, and falls at most so many times."""
    stalest: int = 10


class ImportanceTuning(Parameters):
    """The branch and bound on importances."""

    even_blocks: int = 28
    """It gets as much work as another method where the largest gate has so many blocks, and far more above that."""
    seldom: float = 0.06
    """Where its members' median hazard is higher at their worst, that gate must be so many times larger."""
    boxes: int = 128_000
    """For each join in a small module. One that needs more stays as it is."""
    longest_front: int = 1_500
    """So does one with more designs on its Pareto front."""
    most_favoured: int = 32
    """It gets at most so many times the work of another method."""
    nodes_in_piece: int = 50
    """In the size of a round, so many nodes of a diagram count as one piece."""
    shares: tuple[float, ...] = (0.4, 0.22, 0.12, 0.06)
    """To bound how far hazards can fall, what is spare of a limit is priced at each such share of their whole range."""
    steps: int = 10
    """Of a search for the best multiplier."""
    settled: float = 0.02
    """It ends when no more than this share of the gap is left to gain."""
    starts: int = 32
    """Of one search for designs, at random blends. A large diagram gets no more than a round holds."""
    descent_steps: int = 8
    stride: float = 0.8
    """Each step goes this share of the way to the best design on the tangent."""
    near: float = 1.05
    """The best result is made feasible if its priced value is under so many times the cutoff."""


class CurveTuning(Parameters):
    """The method for load curves."""

    widths: tuple[int, ...] = (16, 64, 512, 4096, 32_768, 262_144)
    """The longest list in each pass."""
    trials: int = 13
    """Of multipliers on one limit, in each round of the search for them."""


class Tuning(NamedTuple):
    options: OptionTuning = OptionTuning()
    curve: CurveTuning = CurveTuning()
    schedule: ScheduleTuning = ScheduleTuning()
    branch: BranchTuning = BranchTuning()
    merge: MergeTuning = MergeTuning()
    fronts: FrontTuning = FrontTuning()
    weighted: WeightedTuning = WeightedTuning()
    designs: DesignTuning = DesignTuning()
    importance: ImportanceTuning = ImportanceTuning()


USUAL = Tuning()
