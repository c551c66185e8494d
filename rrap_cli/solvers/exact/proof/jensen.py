"""A linear function of the subsystems' features that stays under the system's risk.

A group fails with probability Q = sum_k T_k, each term a product of some q_i and some p_i. So ln Q is a log-sum-exp
of the ln q_i and ln p_i, which is convex and lies above its tangent at any anchor: this is Jensen's inequality. The
tangent's slopes are the shares of Q in which each member has failed, and in which it works.

Risk is -ln R, the sum of the lone subsystems' hazards and of h(ln Q) = -ln(1 - Q) over the groups. h is convex and
rising, so its tangent keeps the function underneath. For one group alone, risk may be ln Q itself.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram
from rrap_cli.model.logic.flatten import by_importance
from rrap_cli.model.numeric import Floats, Ints, log_complement
from rrap_cli.model.system import Group, System
from rrap_cli.solvers.exact.tuning import USUAL, BranchTuning
from rrap_cli.solvers.outcome import Clock

DIFFERENCE = 1e-6
"""The step of the finite differences that give a large diagram's second derivatives."""
PIECE_IN_FACTORS, PIECE_IN_NODES, LAYER_IN_PIECES = 20, 3, 400
"""A piece is about as much work as so many listed factors or nodes of a diagram, and a layer as so many pieces."""
NEVER = -1e200
"""The logarithm of 0."""
HIGHEST_ANCHOR, HIGHEST_TOUCH = -1e-9, -1e-7
"""Tangents are taken no closer than this to ln q = 0 and ln Q = 0, where ln p and h have their poles."""

Curvature = Callable[[Floats, Floats], Floats]
"""The second derivatives [groups, nodes, size, size] of ln Q, as each member moves by given steps in ln q and ln p."""


class Block(Protocol):
    """Groups of one size. Arrays are shaped [groups, nodes, size]."""

    members: Ints
    work: int

    def weigh(self, log_q: Floats, log_p: Floats) -> tuple[Floats, Floats, Floats, Curvature]:
        """ln Q [groups, nodes], its slopes in ln q and in ln p, and its second derivatives."""


class ListedTerms:
    """Small groups, with their terms in a matrix: a few products then serve all groups and nodes at once."""

    def __init__(self, members: list[tuple[int, ...]], diagrams: list[Diagram]) -> None:
        self.members = np.array(members)
        size, terms = self.members.shape[1], max(int(diagram.term_count) for diagram in diagrams)
        self.work = len(members) * terms * size // PIECE_IN_FACTORS
        self.factors = np.zeros((len(members), terms, 2 * size))
        self.padding = np.full((len(members), 1, terms), NEVER)
        for group, diagram in enumerate(diagrams):
            below = [np.zeros((1, 2 * size)), np.zeros((0, 2 * size))]
            for member, failed, working in diagram.nodes:
                below.append(both := np.concatenate([below[failed], below[working]]))
                both[: len(below[failed]), member] = both[len(below[failed]) :, size + member] = 1
            self.factors[group, : len(below[-1])], self.padding[group, 0, : len(below[-1])] = below[-1], 0

    def weigh(self, log_q: Floats, log_p: Floats) -> tuple[Floats, Floats, Floats, Curvature]:
        size = log_q.shape[2]
        logs = np.concatenate([log_q, log_p], axis=2) @ self.factors.mT + self.padding
        top = logs.max(axis=2, keepdims=True)
        share = np.exp(logs - top)
        total = share.sum(axis=2, keepdims=True)
        share /= total
        slopes = share @ self.factors

        def curvature(by_q: Floats, by_p: Floats) -> Floats:
            factors = self.factors[:, None]
            moves = factors[..., :size] * by_q[:, :, None] + factors[..., size:] * by_p[:, :, None]
            mean = slopes[..., :size] * by_q + slopes[..., size:] * by_p
            return (moves * share[..., None]).mT @ moves - mean[..., None] * mean[..., None, :]

        return (top + np.log(total))[..., 0], slopes[..., :size], slopes[..., size:], curvature


class DiagramPasses:
    """One large group. A pass up its diagram gives ln Q, and a pass down gives the shares."""

    def __init__(self, members: tuple[int, ...], diagram: Diagram, affords_curvature: bool, clock: Clock) -> None:
        self.members, self.diagram, self.clock = np.array([members]), diagram, clock
        self.affords_curvature = affords_curvature
        self.work = len(diagram) * len(members) if self.affords_curvature else len(diagram) // PIECE_IN_NODES

    def weigh(self, log_q: Floats, log_p: Floats) -> tuple[Floats, Floats, Floats, Curvature]:
        log_fails, failed, working = self._passes(log_q[0].T, log_p[0].T)

        def curvature(by_q: Floats, by_p: Floats) -> Floats:
            mean, eye = failed.T * by_q + working.T * by_p, np.eye(len(failed))
            if not self.affords_curvature:
                return np.maximum(failed.T * by_q**2 + working.T * by_p**2 - mean**2, 0)[..., None] * eye
            moved = ((at[0, :, None] + DIFFERENCE * by[0, :, None] * eye) for at, by in ((log_q, by_q), (log_p, by_p)))
            shares = self._passes(*(points.reshape(-1, len(eye)).T for points in moved))[1:]
            a, b = (share.T.reshape(-1, *eye.shape) for share in shares)
            return (a * by_q[..., None, :] + b * by_p[..., None, :] - mean[..., None, :]) / DIFFERENCE

        return log_fails[None], failed.T[None], working.T[None], curvature

    def _passes(self, log_q: Floats, log_p: Floats) -> tuple[Floats, Floats, Floats]:
        self.clock.check()
        logs = np.zeros((len(self.diagram) + 2, log_q.shape[1]))
        logs[FAILS], logs[WORKS] = 0, NEVER
        for member, nodes, failed, working in self.diagram.layers:
            logs[nodes] = np.logaddexp(log_q[member] + logs[failed], log_p[member] + logs[working])
        self.clock.check()
        flow, shares = np.zeros_like(logs), np.zeros((2, *log_q.shape))
        flow[-1] = 1
        for member, nodes, *children in reversed(self.diagram.layers):
            for share, log_step, child in zip(shares, (log_q, log_p), children):
                onward = flow[nodes] * np.exp(log_step[member] + logs[child] - logs[nodes])
                share[member] = onward.sum(axis=0)
                np.add.at(flow, child, onward)
        return logs[-1], shares[0], shares[1]


@dataclass(frozen=True, eq=False)
class Tangent:
    """risk >= constant + sum_i (fail_i FAIL_i + work_i WORK_i), for each of a batch of anchors."""

    risk: Floats
    constant: Floats
    size: Floats
    """Of the numbers that were added up to make the constant."""
    fail: Floats
    work: Floats
    curvatures: list[tuple[Ints, Curvature]]
    """For each block, its members and the second derivatives of risk."""


class Risk:
    def __init__(
        self,
        system: System,
        size: int,
        logarithmic: bool,
        clock: Clock,
        continuous: bool = False,
        tuning: BranchTuning = USUAL.branch,
    ) -> None:
        self.system, self.logarithmic = system, logarithmic
        self.lone = np.isin(np.arange(size), system.lone).astype(float)
        self.modules = max(1, len(system.lone) + len(system.groups))
        self.clock, self.continuous, self.tuning = clock, continuous, tuning
        self._take(system.groups)

    def _take(self, groups: Sequence[Group]) -> None:
        self.blocks: list[Block] = []
        small: dict[int, list[Group]] = {}
        for group in groups:
            if self._listed(group):
                small.setdefault(len(group.members), []).append(group)
            else:
                # No bound rests on curvature. Where r is given, more nodes help more than better anchors.
                curved = self.continuous and len(group.members) * len(group.diagram) <= self.tuning.most_for_curvature
                self.blocks.append(DiagramPasses(group.members, group.diagram, curved, self.clock))
        for alike in small.values():
            self.blocks.append(ListedTerms([group.members for group in alike], [group.diagram for group in alike]))
        self.work = len(self.lone) + sum(block.work for block in self.blocks)
        """For each node in a round, in pieces."""
        layers = sum(block.members.size for block in self.blocks if isinstance(block, DiagramPasses))
        self.work_of_round = LAYER_IN_PIECES * layers

    def _listed(self, group: Group) -> bool:
        tuning = self.tuning
        return group.diagram.term_count <= tuning.most_terms and len(group.members) <= tuning.most_listed_members

    def reorder(self, fail: Floats) -> None:
        """Write each small group's Q in other terms, which test first the members that matter most at an anchor.

        The tangent loses by every factor p in a large term, and a member has none in the terms that end before it.
        """
        groups = []
        for group in self.system.groups:
            other = by_importance(group, np.exp(np.fmin(fail[list(group.members)], 0)))
            groups.append(other if self._listed(other) else group)
        self._take(groups)

    def tangent(self, fail: Floats, work: Floats | None = None) -> Tangent:
        """At anchors shaped [nodes, subsystems]. They may be any numbers: q and p need not add up to 1."""
        slopes = np.zeros((2, *fail.shape))
        slopes[0] = self.lone
        risk, constant, size, curvatures = fail @ self.lone, np.zeros(len(fail)), np.zeros(len(fail)), []
        for block in self.blocks:
            log_q = by_group(fail, block.members)
            log_p = (
                np.log(-np.expm1(np.minimum(log_q, HIGHEST_ANCHOR))) if work is None else by_group(work, block.members)
            )
            log_fails, a, b, curvature = block.weigh(log_q, log_p)
            value, slope = log_fails, np.ones(log_fails.shape)
            if not self.logarithmic:
                value, slope, bend = _outer(log_fails)
                curvature, a, b = _chained(curvature, a, b, slope, bend), a * slope[..., None], b * slope[..., None]
            slopes[0][:, block.members], slopes[1][:, block.members] = a.swapaxes(0, 1), b.swapaxes(0, 1)
            linear = (a * log_q + b * log_p).sum(axis=2)
            risk += value.sum(axis=0)
            constant += (value - linear).sum(axis=0)
            # However small ln Q is, it is rounded as much as 1 is, and h magnifies that by its slope.
            size += (np.abs(value) + np.abs(linear) + slope).sum(axis=0)
            curvatures.append((block.members, curvature))
        return Tangent(risk, constant, size, slopes[0], slopes[1], curvatures)

    def of(self, fail: Floats) -> Floats:
        """The true risk for FAIL features shaped [designs, subsystems]. It rises with each of them."""
        log_q = np.minimum(fail, 0).T
        log_p = np.where(self.lone[:, None], -fail.T, log_complement(log_q)) if self.blocks else -fail.T
        if not self.logarithmic:
            return self.system.hazard(log_q, log_p)
        if isinstance(block := self.blocks[0], ListedTerms):
            risk = block.weigh(log_q[block.members].mT, log_p[block.members].mT)[0][0]
            if (risk < -0.5).all():  # closer to Q = 1, only the hazard has the digits of R
                return risk
        return log_complement(-self.system.hazard(log_q, log_p))


def _outer(log_fails: Floats) -> tuple[Floats, Floats, Floats]:
    """h and its two derivatives. Close to Q = 1, where h has a pole, its tangent takes over."""
    touch = np.minimum(log_fails, HIGHEST_TOUCH)
    log_works = log_complement(touch)
    slope = np.exp(touch - log_works)
    return slope * (log_fails - touch) - log_works, slope, slope * (1 + slope)


def _chained(inner: Curvature, a: Floats, b: Floats, slope: Floats, bend: Floats) -> Curvature:
    def curvature(by_q: Floats, by_p: Floats) -> Floats:
        mean = a * by_q + b * by_p
        return slope[..., None, None] * inner(by_q, by_p) + (bend[..., None] * mean)[..., None] * mean[..., None, :]

    return curvature


def by_group(values: Floats, members: Ints) -> Floats:
    """[nodes, subsystems, ...] to [groups, nodes, size, ...]."""
    return values[:, members].swapaxes(0, 1)
