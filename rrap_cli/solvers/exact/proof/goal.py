"""The objective and the constraints, in terms of a design's totals: its risk, then the sums of its amounts."""

import math
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats, log_complement
from rrap_cli.model.problem import RELIABILITY, ROUNDING, TCO, Case

RISK, CAPITAL = 0, -1
"""Where the risk and, under system-wide replacement, the capital stand among the totals. That is the units' price."""
NEGLIGIBLE = 1e11 * TINY
"""A risk below this may come from the stand-in for a probability of zero, which the evaluator counts as none."""
FLOOR = 1e-150
"""Stands in for a side of a box that is 0. The product of two such numbers is still not 0."""
SAFETY = 1 + 1e-12
"""Widens a box to cover rounding."""
VERY_WIDE, WIDE_SHARE = 30, 0.01
"""A side that spans more than this ratio counts as losing this share of its logarithm, for branching only."""


@dataclass(frozen=True, eq=False)
class Goal:
    """Minimise weights . totals + downtime (1 - e^-risk) + replacement risk capital, with the first totals in `limits`.

    The last two terms are not convex. Each node has a box around (risk, capital), on which a plane stays under them.
    """

    weights: Floats
    limits: Floats
    logarithmic: bool = False
    downtime: float = 0.0
    replacement: float = 0.0

    @classmethod
    def of(cls, case: Case, one_group: bool) -> "Goal":
        logarithmic = one_group and case.objective != TCO
        replacement = case.replacement_weight if case.replacement == "system" else 0.0
        weights = [1.0 if case.objective == RELIABILITY else 0.0, *(0.0 for _ in case.enforced)]
        if case.objective != RELIABILITY:
            weights.append(1.0)
        if replacement:
            weights.append(0.0)  # for the capital
        risk = math.log(case.max_unreliability) if logarithmic and case.target else case.max_hazard
        limits = [risk, *(limit * (1 + ROUNDING) for limit in case.enforced.values())]
        return cls(np.array(weights), np.array(limits), logarithmic, case.downtime_weight, replacement)

    @property
    def linear(self) -> bool:
        return not (self.downtime or self.replacement)

    @property
    def maximises_reliability(self) -> bool:
        return bool(self.weights[RISK])

    @property
    def additive(self) -> bool:
        """Whether the objective is a logarithm, so that a difference in it is a ratio."""
        return self.logarithmic and self.maximises_reliability

    def scale(self, value: Floats) -> Floats:
        """What a relative change in the objective is measured against."""
        return np.ones_like(value) if self.additive else np.abs(value)

    def hazard_at(self, risk: float) -> float:
        """-ln R, also where the risk is ln Q."""
        if not self.logarithmic:
            return risk
        return -float(log_complement(np.array(risk))) if risk < 0 else math.inf

    def loss(self, value: float) -> float:
        """What the evaluator calls the loss, at a value of the objective."""
        if self.maximises_reliability and value < math.inf:
            value = math.exp(min(value, 0.0)) if self.logarithmic else -math.expm1(-max(value, 0.0))
        return value if value > NEGLIGIBLE * (1 + self.downtime) else 0.0

    def most_reliable(self, bound: float) -> float:
        """The reliability that a lower bound on the objective allows."""
        if not self.maximises_reliability:
            return 1.0
        return -math.expm1(min(bound, 0.0)) if self.logarithmic else math.exp(-max(bound, 0.0))

    def value(self, totals: Floats) -> Floats:
        value = totals @ self.weights
        if self.linear:
            return value
        risk = totals[..., RISK]
        return value - self.downtime * np.expm1(-risk) + self.replacement * risk * totals[..., CAPITAL]

    def slopes(self, totals: Floats) -> Floats:
        slopes = self.weights.copy()
        if not self.linear:
            slopes[RISK] += self.downtime * math.exp(-totals[RISK]) + self.replacement * totals[CAPITAL]
            slopes[CAPITAL] += self.replacement * totals[RISK]
        return slopes

    def may_fit(self, totals: Floats) -> Bools:
        """False only for totals that break a limit by more than rounding."""
        return (totals[..., : len(self.limits)] <= self.limits + ROUNDING * np.abs(self.limits)).all(axis=-1)

    def affordable(self, spare: Floats, low: Floats) -> Floats:
        """The most risk and capital [nodes, 2] at which the last two terms stay under `spare`, given their least."""
        spare = np.maximum(spare, FLOOR)
        with np.errstate(divide="ignore", over="ignore"):
            most = spare[:, None] / (self.replacement * low[:, ::-1])
            most[:, 0] = np.minimum(most[:, 0], -np.log1p(-np.minimum(spare / self.downtime * SAFETY, 1)))
        return np.abs(most) * SAFETY

    def plane(self, box: Floats, guess: Floats) -> tuple[Floats, Floats]:
        """Weights [nodes, totals] and a constant that stay under the objective on each box [nodes, 2, (low, high)].

        1 - e^-risk is concave, so its chord is under it. The product is exp(ln risk + ln capital): the logarithms are
        above their chords, and exp is above its tangent, which is taken at `guess`.
        """
        weights, constant = self.weights[None].repeat(len(box), axis=0), np.zeros(len(box))
        if self.downtime:
            low, slope = box[:, 0, 0], _chord_of_failure(box[:, 0])
            weights[:, RISK] += self.downtime * slope
            constant -= self.downtime * (np.expm1(-low) + slope * low)
        if self.replacement:
            low, slope = _chord_of_log(box)
            at_zero = np.log(low) - slope * low
            touch = np.minimum((at_zero + slope * guess).sum(axis=1), np.log(box[..., 1] + FLOOR).sum(axis=1) + 1)
            factor = np.where((box[..., 0] >= FLOOR).all(axis=1), self.replacement * np.exp(touch), 0.0)
            weights[:, [RISK, CAPITAL]] += factor[:, None] * slope
            constant += factor * (1 + at_zero.sum(axis=1) - touch)
        return weights, constant

    def plane_errors(self, box: Floats, guess: Floats) -> Floats:
        """What the chords in risk and in capital each lose at `guess`, shaped [nodes, 2]."""
        errors = np.zeros((len(box), 2))
        inside = np.clip(guess, box[..., 0], box[..., 1])
        if self.downtime:
            low, way = box[:, 0, 0], inside[:, 0] - box[:, 0, 0]
            errors[:, 0] = self.downtime * (-np.exp(-low) * np.expm1(-way) - _chord_of_failure(box[:, 0]) * way)
        if self.replacement:
            low, slope = _chord_of_log(box)
            lost = np.log(np.maximum(inside, low) / low) - slope * (inside - low)
            # A very wide side counts wherever the guess is: the plane is then too flat for the guess to mean much.
            ratio = box[..., 1] / low
            lost = np.where(ratio > VERY_WIDE, np.maximum(lost, WIDE_SHARE * np.log1p(ratio)), lost)
            errors -= self.replacement * inside.prod(axis=1, keepdims=True) * np.expm1(-np.maximum(lost, 0))
        return errors


def _chord_of_failure(span: Floats) -> Floats:
    width = np.maximum(span[:, 1] - span[:, 0], FLOOR)
    return -np.exp(-span[:, 0]) * np.expm1(-width) / width


def _chord_of_log(box: Floats) -> tuple[Floats, Floats]:
    low = np.maximum(box[..., 0], FLOOR)
    width = np.maximum(box[..., 1] - low, 1e-16 * low)
    return low, np.log1p(width / low) / width
