import multiprocessing
import os
import sys
import time

import pytest

from rrap_cli import load, solve
from rrap_cli.studies.ahead import working_ahead
from rrap_cli.studies.solving import Solver, all_cases

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="the helper needs Linux and a spare core"
)


def finish():
    for child in multiprocessing.active_children():
        child.join(60)


def test_the_helper_starts_at_the_far_end_and_stops_at_none():
    with working_ahead(lambda job: job * job if job != 6 else None, range(10)) as answer:
        finish()
        assert [answer(job) for job in range(10)] == [None] * 7 + [49, 64, 81]


@pytest.mark.parametrize("fault", [lambda: 1 / 0, lambda: os._exit(3)])
def test_a_helper_that_fails_leaves_the_rest_to_the_caller(fault, capfd):
    with working_ahead(lambda job: job if job == 9 else fault(), range(10)) as answer:
        finish()
        assert (answer(9), answer(8)) == (9, None)
    assert capfd.readouterr().err == ""


def test_a_helper_that_hangs_is_not_waited_for_and_is_ended():
    before = multiprocessing.active_children()
    with working_ahead(lambda job: time.sleep(3600), range(10)) as answer:
        assert answer(9) is None
    assert multiprocessing.active_children() == before


def test_its_results_are_those_of_separate_solves(monkeypatch):
    monkeypatch.setattr("rrap_cli.studies.solving.QUICK", 60)
    solver, jobs = Solver(), all_cases([load("p1"), load("p3")])
    with solver.expecting(jobs):
        finish()
        monkeypatch.delattr("rrap_cli.studies.solving.solve")
        assert [solver(*job) for job in jobs] == [solve(*job) for job in jobs]
