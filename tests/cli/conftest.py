import pytest


@pytest.fixture(autouse=True)
def few_draws_in_a_report(monkeypatch):
    monkeypatch.setattr("rrap_cli.cli.review.DRAWS", 4)
