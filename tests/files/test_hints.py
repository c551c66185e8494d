"""A hint that is followed must give the problem that was meant."""

import pytest

from rrap_cli import InputError, load
from rrap_cli.files.fields import COLUMNS
from rrap_cli.files.sheets.headings import Vocabulary
from rrap_cli.files.sheets.request import Request


@pytest.mark.parametrize(
    ("fields", "hint", "never"),
    [
        ("life: lognormal, mu: 9.5, sigma: 0.6", "exp(mu), the median life, as scale", "mttr"),
        ("sigma: 0.6, mu: 9.5", "sigma as shape", "mttr"),
        ("mtbf: 9000, mu: 0.1", "give mttr", "Did you mean"),
        ("life: weibull, eta: 9000, beta: 2", "Write it as scale.", "'beta'"),
        ("beta: 2, eta: 9000", "scale, beside `life: weibull`", "'beta'"),
        ("life: weibull, k: 2, lambda: 9000", "Write it as shape", "required"),
        ("life: weibull, shape: 2, lambda: 9000", "Give scale", "failure_rate"),
        ("life: gamma, shape: 2, rate: 0.001", "1 divided by it", "failure_rate"),
        ("life: weibull, shape: 2, mttf: 9000", "not the mean life", "mtbf"),
        ("life: weibull, shape: 2, scale: 9, location: 5", "no location", "resource"),
        ("distribution: weibull", "Write it as life", "resource"),
        ("lambda_du: 1e-7", "coverage", "resource"),
        ("mttf: 9000", "Write it as mtbf", "mttr"),
        ("mtbf: 9000, test_interval: 1 y", "Write it as proof_test", "resource"),
    ],
)
def test_a_field_under_another_name(write, fields, hint, never):
    with pytest.raises(InputError) as refusal:
        load(write("plant.yaml", f"subsystems: [{{name: seal, {fields}, mission_time: 5000}}]\n"))
    assert (hint in str(refusal.value), never in str(refusal.value)) == (True, False)


@pytest.mark.parametrize(
    "line",
    [
        "\xa0\xa0\xa0\xa0reliability: 0.9",
        "    reliability:\xa00.9",
        "  \xa0 reliability: 0.9",
        "  -\xa0name: b",
        "\u3000cost: 1",
    ],
)
def test_a_space_that_is_none_is_blamed_on_its_own_line(write, line):
    with pytest.raises(InputError, match=r"line 3: this line has an? [a-z -]*space \(U\+"):
        load(write("plant.yaml", f"subsystems:\n  - name: a\n{line}\n    max_units: 2\n"))


def test_such_a_space_within_text_is_left_alone(write):
    content = "title: 5\xa0kW pump\nsubsystems:\n  - {name: pump\xa0A, reliability: %s}\n"
    assert load(write("plant.yaml", content % 0.9)).subsystems[0].name == "pump\xa0A"
    with pytest.raises(InputError, match="line 3: reliability must be"):
        load(write("plant.yaml", content % 9))


@pytest.mark.parametrize("command", ["init --from tree.txt", "solve tree.txt"])
def test_a_galileo_tree_is_refused_by_name(rrap, write, command):
    write("tree.txt", 'toplevel "A";\n"A" or "B" "C";\n"B" lambda=1e-6;\n"C" lambda=1e-6;\n')
    assert "Galileo" in rrap(command, 2).stderr


def test_only_init_takes_an_offered_heading():
    older, new = (Vocabulary(Request(figures=["cost"], is_new=is_new)) for is_new in (False, True))
    for name, field in COLUMNS.items():
        for heading in [*filter(None, field.offered.split(", ")), *[name] * field.opt_in]:
            taken = [name in [each.field for each in words.meanings(heading)] for words in (older, new)]
            assert taken == [name == "name", True], heading
