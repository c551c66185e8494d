"""Money is written one way."""

import pytest

from rrap_cli.wording import given_text, money_text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1003531.5712, "1,003,532"),
        (85349.1604, "85,349"),
        (-163000.0, "-163,000"),
        (1299.99, "1,299.99"),
        (1299.5, "1,299.50"),
        (999.9999, "1,000"),
        (175.55183, "175.55"),
        (174.99998, "175"),
        (12.855, "12.855"),
        (5.4231234, "5.423"),
        (0.1 + 0.2, "0.30"),
        (0.551812, "0.5518"),
        (2.1234e-5, "2.12e-05"),
        (-0.0, "0"),
        (1e30, "1e+30"),
        (float("inf"), "inf"),
    ],
)
def test_a_sum(value, text):
    assert money_text(value) == text


def test_a_figure_that_somebody_chose_keeps_its_digits():
    assert list(map(given_text, [400000.0, 1234.5678, 19.9, 1e-9])) == ["400,000", "1,234.5678", "19.90", "1e-09"]
