"""Small problems that several tests share."""

SMALL = """\
format: 1
name: small
defaults: {max_units: 3}
subsystems:
  - {name: pump, reliability: 0.9, cost: 2}
  - {name: valve, reliability: 0.8, cost: 3}
resources:
  cost: {limit: 12}
cases:
  best: {maximize: reliability}
"""


def series(*subsystems, limit=12, **case):
    """A problem as a dictionary, with the one case `only`."""
    return {
        "subsystems": [{"name": f"s{at}", "cost": 1, **fields} for at, fields in enumerate(subsystems)],
        "resources": {"cost": {"limit": limit}},
        "cases": {"only": case or {"maximize": "reliability"}},
    }
