"""Below the search: on every piece, the lines stay under the true features, and the pieces cover every r."""

import generate
import numpy as np
import oracle
import pytest

from rrap_cli import from_dict
from rrap_cli.model.laws import MissionLaw
from rrap_cli.model.numeric import log_complement
from rrap_cli.model.redundancy import Active, ActiveOrStandby, Mixed, Standby
from rrap_cli.solvers.exact.proof import lines
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK, Pieces
from rrap_cli.solvers.exact.tuning import BranchTuning

SHARES = np.linspace(0, 1, 33)
"""Places along an interval."""
KINDS = list(enumerate(generate.CHOSEN + generate.PHYSICS_CHOSEN))


def along(ends):
    return ends[..., :1] * (1 - SHARES) + ends[..., 1:] * SHARES


def assert_under(lower, upper):
    assert (lower <= upper + 1e-11 * np.abs(upper) + 1e-200).all()


def problem_of(seed, kind):
    """Its first subsystem is in series with a group that holds a copy of it, and one with a given r."""
    data = generate.with_ownership(generate.problem(seed, generate.GIVEN, size=(2, 2), first=kind), seed)
    first, other = data["subsystems"]
    other = {"name": "s1", "reliability": 0.8, "cost": 2, "w": 1, "max_units": 2} if "parts" in other else other
    data["subsystems"] = [first, other, first | {"name": "s2"}]
    data["structure"] = {"series": ["s0", {"at_least": 1, "of": ["s1", "s2"]}]}
    data["cases"]["tco"]["replacement_factor"] = 1.5
    for resource in data["resources"].values():
        resource["limit"] = 1e15
    return data


def table_of(data, name, **tuning):
    problem = from_dict(data)
    return Pieces(Options(problem, problem.case(name)), BranchTuning(**tuning))


@pytest.mark.parametrize(("seed", "kind"), KINDS)
@pytest.mark.parametrize("name", ["tco", "tco-system"])
def test_the_features_are_those_of_the_oracle(seed, kind, name):
    data = problem_of(seed, kind)
    table, case = table_of(data, name), data["cases"][name] | {"downtime_cost": "0/h"}
    case["replacement_factor"] *= name == "tco"
    for option, (index, x) in enumerate(zip(table.options.owner, table.options.x.tolist())):
        subsystem = data["subsystems"][index]
        chosen = "max_reliability" in subsystem
        r = np.array([subsystem["min_reliability"], 0.85] if chosen else [subsystem["reliability"]])
        alone = data | {"structure": subsystem["name"], "subsystems": [subsystem]}
        loss, _, fails, use = oracle.score(alone, case, [(x,)], {subsystem["name"]: r})
        amounts = [use[each] for each in data["resources"] if each not in case.get("ignore_limits", ())]
        amounts += [loss] if name == "tco" else [loss, x * oracle.price(subsystem, r)]
        found = table.exact(np.full(len(r), option), -np.log(r))
        np.testing.assert_allclose(found[AMOUNTS], np.broadcast_arrays(r, *amounts)[1:], rtol=1e-7)
        np.testing.assert_allclose(np.exp(found[FAIL]) if index else -np.expm1(-found[FAIL]), fails, rtol=1e-7)
        if index:
            np.testing.assert_allclose(np.exp(found[WORK]), 1 - fails, atol=1e-12)
        else:
            assert not found[WORK].any()


@pytest.mark.parametrize(("seed", "kind"), KINDS)
@pytest.mark.parametrize("name", ["tco", "tco-system"])
def test_lines_and_ranges_hold_on_pieces_of_every_width(seed, kind, name):
    table, rng = table_of(problem_of(seed, kind), name, spare_pieces=0), np.random.default_rng(seed)
    piece = np.arange(table.count)
    for _ in range(4):
        piece, _ = table.divide(piece, table.divisible(piece, rng.random(len(piece)) < 0.6))
    for option in range(len(table.options.x)):
        low, high = table.y[piece[table.option[piece] == option]].T
        assert [*low, table.y[option, 1]] == [table.y[option, 0], *high]

    made = slice(table.count)
    y = along(table.y[made])
    true = table.exact(np.broadcast_to(table.option[made, None], y.shape), y)
    assert_under(along(table.ends[:, made]), true)
    assert_under(table.least[:, made, None], true)
    assert_under(true, table.most[:, made, None])


def test_a_range_of_r_is_searched_whole_unless_its_price_is_flat():
    data = problem_of(0, "tillman")
    first = data["subsystems"][0]
    ends = -np.log([first["max_reliability"], first["min_reliability"]])
    assert table_of(data, "tco").y[0].tolist() == ends.tolist()
    first["beta"] = 0
    assert table_of(data, "tco").y[0].tolist() == [ends[0], ends[0]]


def test_a_subsystem_without_effect_has_no_risk():
    table = table_of(problem_of(0, "tillman") | {"structure": {"paths": [["s0"], ["s0", "s1", "s2"]]}}, "tco")
    assert not table.ends[[FAIL, WORK]][:, np.flatnonzero(table.options.owner > 0)].any()


def test_a_piece_that_cannot_be_divided_stays_whole():
    table = table_of(problem_of(0, "tillman"), "tco", most_pieces=1)
    piece = np.flatnonzero(table.options.chosen)
    assert table.divide(piece, table.divisible(piece, piece >= 0))[0].tolist() == piece.tolist()


def intervals(rng, size):
    """[3, size]: the ends and middles of intervals of y, narrow and wide."""
    low = 10 ** rng.uniform(-6, 0.8, size)
    high = np.minimum(low * (1 + 10 ** rng.uniform(-2, 4, size)), 20)
    return np.array([low, (low + high) / 2, high])


@pytest.mark.parametrize(
    "redundancy",
    [
        Active(2),
        Standby(1, 2, 0.3),
        *(Standby(switch) for switch in (0.5, 0.99, 0.99999)),
        Standby(0.9, 3, 0.1),
        ActiveOrStandby(Standby(0.9)),
        ActiveOrStandby(Standby(0.99, 2, 0.5)),
        Mixed(1, 0.95),
        Mixed(2, 0.7),
    ],
    ids=repr,
)
@pytest.mark.parametrize("common_cause", [0, pytest.param(1e-4, marks=pytest.mark.slow), 0.5])
def test_the_lines_of_each_law(redundancy, common_cause):
    """With an imperfect switch, a choice or a common cause, ln q is not concave, and its chord would be too high."""
    rng, law = np.random.default_rng(0), MissionLaw(redundancy, common_cause)
    y, x = intervals(rng, 300), rng.integers(10, size=300)
    line_q, line_p = lines.under_states(law, x, y, *law.log_states(np.broadcast_to(x, y.shape), y))
    places = along(y[lines.ENDS].T)
    log_q, log_p = law.log_states(np.broadcast_to(x[:, None], places.shape), places)
    assert_under(along(line_q.T), log_q)
    assert_under(along(line_p.T), log_p)
    assert_under(line_q[0], line_q[1])

    hazard = lines.under_hazard(line_q)
    assert_under(along(hazard.T), -log_complement(log_q))
    assert_under(0, hazard[0])
    assert_under(hazard[0], hazard[1])


def test_the_lines_close_in_on_a_narrow_piece():
    """Else no search could close its gap."""
    law, x, y = MissionLaw(Mixed(1, 0.9), 0), np.array([4]), 0.7 + np.array([[0], [1e-4], [2e-4]])
    states = law.log_states(np.broadcast_to(x, y.shape), y)
    np.testing.assert_allclose(lines.under_states(law, x, y, *states), np.array(states)[:, lines.ENDS], rtol=1e-6)


def test_a_line_under_ln_q_that_falls_is_levelled(monkeypatch):
    monkeypatch.setattr(lines, "_under_sum", lambda terms: terms[0, lines.ENDS] - [[0], [99]])
    law, x, y = MissionLaw(Standby(0.9), 0), np.array([3]), np.array([[0.1], [0.2], [0.3]])
    log_q, log_p = law.log_states(np.broadcast_to(x, y.shape), y)
    assert (lines.under_states(law, x, y, log_q, log_p)[0] == log_q[lines.LOW]).all()


@pytest.mark.parametrize("power", [0.1, 1.5, 6])
def test_the_line_under_a_price_neither_rises_nor_goes_below_zero(power):
    y = intervals(np.random.default_rng(0), 300)
    line = lines.under_price(y, y**-power, -power * y ** (-power - 1))
    assert_under(along(line.T), along(y[lines.ENDS].T) ** -power)
    assert_under(line[1], line[0])
    assert_under(0, line[1])
