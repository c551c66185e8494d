"""A structure's reliability polynomial, evaluated exactly at random points modulo a prime.

Two different polynomials of degree n agree at such a point with a chance below n / PRIME (Schwartz and Zippel).
"""

import numpy as np

from rrap_cli.model.diagram import WORKS, Diagram
from rrap_cli.model.numeric import Ints

PRIME = 2**31 - 1
"""The sum of two products then fits in 64 bits."""
MOST_VALUES = 8_000_000
"""Derivatives held at once."""


def random_points(size: int, count: int, seed: int) -> Ints:
    """[size, count]. NumPy's generators are slow to import."""
    from random import Random

    generator = Random(seed)
    return np.array([[generator.randrange(2, PRIME) for _ in range(count)] for _ in range(size)], np.int64)


def values(diagram: Diagram, points: Ints) -> Ints:
    """The polynomial of every node, shaped [nodes, points], for points shaped [members, points]."""
    value = np.zeros((len(diagram) + 2, points.shape[1]), np.int64)
    value[WORKS] = 1
    for member, nodes, failed, working in diagram.layers:
        value[nodes] = (value[failed] + points[member] * (value[working] - value[failed])) % PRIME
    return value


def interactions(diagram: Diagram, point: Ints) -> Ints:
    """[members, members]: R_ik / (R_i R_k) at one point, where subscripts are derivatives. The diagonal is 0.

    If R depends on some members only through a module g, then R_ik / R_i is the same for each member i of g and any
    k outside it. So a module is a set of rows that are equal outside their own columns.
    """
    size, value = diagram.size, values(diagram, point[:, None])[:, 0]
    reach = np.zeros(len(value), np.int64)
    reach[-1] = 1
    first = np.zeros(size, np.int64)
    for member, nodes, failed, working in reversed(diagram.layers):
        reach[nodes] %= PRIME
        first[member] = (reach[nodes] * (value[working] - value[failed]) % PRIME).sum() % PRIME
        np.add.at(reach, failed, reach[nodes] * (1 - point[member]) % PRIME)
        np.add.at(reach, working, reach[nodes] * point[member] % PRIME)

    second, step = np.zeros((size, size), np.int64), max(1, MOST_VALUES // len(value))
    for start in range(0, size, step):
        stop = min(start + step, size)
        slope = np.zeros((len(value), stop - start), np.int64)  # of each node, in the members from start to stop
        for member, nodes, failed, working in diagram.layers[size - stop :]:
            base = slope[failed]
            difference = slope[working] - base
            second[member, start:stop] = (reach[nodes, None] * difference % PRIME).sum(axis=0) % PRIME
            slope[nodes] = (base + point[member] * difference) % PRIME
            if member >= start:
                slope[nodes, member - start] = (value[working] - value[failed]) % PRIME

    inverse = np.array([pow(each, PRIME - 2, PRIME) for each in first.tolist()], np.int64)
    return (second + second.T) * inverse % PRIME * inverse[:, None] % PRIME
