from decimal import Decimal, localcontext

import numpy as np
import pytest

from rrap_cli.model.numeric import TINY, log_complement


def test_the_complement_keeps_its_digits_at_both_ends():
    logs = -np.logspace(-250, 2.7, 40).repeat(2) * np.tile([1, 0.7], 40)
    logs = np.append(logs, np.linspace(-40, -0.1, 40))
    with localcontext(prec=300):
        exact = [float((1 - Decimal(value).exp()).ln()) for value in logs]
    assert log_complement(logs) == pytest.approx(exact, rel=1e-15, abs=0)


def test_the_complements_of_certainty_and_impossibility_are_finite():
    assert log_complement(np.array([0.0, -1e4])) == pytest.approx([np.log(TINY), 0], abs=0, rel=1e-15)
