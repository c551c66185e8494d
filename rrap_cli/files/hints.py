"""Names that people try, and what rrap takes instead. For these, the nearest spelling would mislead."""

from collections.abc import Collection

from rrap_cli.errors import quoted
from rrap_cli.files.fields import FIELDS
from rrap_cli.files.node import Node

_MEANT = {
    "Write it as mtbf.": "mttf mean_life mean_time_between_failures mean_time_to_failure",
    "Write it as failure_rate.": "lambda rate hazard_rate",
    "Write it as mttr.": "repair_time repair_hours mdt mean_time_to_repair",
    "Give mttr, which is 1 divided by it.": "repair_rate mu",
    "Write it as unreliability.": "failure_probability probability_of_failure failure_chance pfd",
    "Write it as common_cause.": "beta_factor ccf common_mode",
    "Write it as crews.": "repair_crews repair_teams repairmen",
    "Write it as mission_time, under defaults.": "mission mission_length",
    "Give the units an mtbf and an mttr, and write `maximize: availability` in a case.": "availability unavailability",
}
MEANT = {name: remedy for remedy, names in _MEANT.items() for name in names.split()}
CASE_ONLY = ("measure", "target", "design_life", "downtime_cost", "discount_rate", "replacement_factor")


def refuse_mistaken(node: Node, known: Collection[str]) -> None:
    """Refuse a key that is not known here, if rrap has it under another name or in another place."""
    for key, value in node.mapping().items():
        if key in known or key.lower() in known:
            continue
        if remedy := MEANT.get(key.lower().replace(" ", "_")):
            raise value.key_error(f"unknown field {quoted(key)}. {remedy}")
        if key in CASE_ONLY:
            raise value.key_error(f"{key} is a key of a case. Move it into one, under cases.")
        if key in FIELDS and key not in ("name", "cost", "reliability", "parts"):
            raise value.key_error(f"{key} is a field of a subsystem. Move it there, or under defaults.")
