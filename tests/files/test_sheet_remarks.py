"""What a sheet says above, below or beside its table, in every format."""

import pytest
from workbooks import WRITERS, Sheet, text

from rrap_cli import InputError, load

PROBLEM = "resources: {cost: {}}\ncases: {best: {maximize: availability}}\n"
TABLE = "Equipment|MTBF|MTTR|Cost\npump|1800|2|900\nvalve|7000|1|300\n"
RATED = TABLE.replace("MTBF", "Failure rate")
DAY, YEAR = 24, 8760


def sheet(content, merged=()):
    rows = [[int(cell) if cell.isdigit() else cell or None for cell in line.split("|")] for line in content.split("\n")]
    return Sheet("Parts", rows, list(merged))


@pytest.fixture(params=["csv", "ods", *(pytest.param(kind, marks=pytest.mark.slow) for kind in ("xlsx", "xls"))])
def save(request, write):
    return lambda *args: write(f"parts.{request.param}", WRITERS.get(request.param, text)(sheet(*args))).name


@pytest.fixture
def pump(save, write):
    def hours(*args, more=""):
        part = load(write("plant.yaml", f"subsystems: {save(*args)}\n{PROBLEM}{more}")).subsystems[0].parts[0]
        return pytest.approx((1 / part.rate, part.mttr))

    return hours


@pytest.mark.parametrize(
    ("content", "mtbf", "mttr"),
    [
        ("|Times in days\n" + TABLE, 1800 * DAY, 2 * DAY),
        ("Pump station (all times in days)\n\n" + TABLE, 1800 * DAY, 2 * DAY),
        *(
            (f"{above}\n{TABLE}", 1800 * DAY, 2 * DAY)
            for above in ("|Times - days", "|Times / days", "|Zeiten in Tagen", "All durations are calendar days")
        ),
        ("Failure rates are annual\n" + RATED, YEAR / 1800, 2),
        ("Time unit:|days\n\n" + TABLE, 1800 * DAY, 2 * DAY),
        ("|(years)|(days)|USD\n" + TABLE, 1800 * YEAR, 2 * DAY),
        ("|x 1000|h\n" + TABLE, 1800e3, 2),
        ("|thousands|h\n" + TABLE.replace("MTBF", "MTBF (days)"), 1800e3 * DAY, 2),
        (TABLE + "Note: MTBF in years and MTTR in days.", 1800 * YEAR, 2 * DAY),
        (TABLE + "\nMTBF and MTTR are given in days", 1800 * DAY, 2 * DAY),
        (TABLE + "Repair times in days", 1800, 2 * DAY),
        (TABLE + "MTBF in thousands of hours", 1800e3, 2),
        (TABLE.replace("MTBF", "MTBF*") + "* in years", 1800 * YEAR, 2),
        (TABLE.replace("Cost", "Cost||All times in days"), 1800 * DAY, 2 * DAY),
        ("|Times in days\n" + TABLE.replace("MTBF", "MTBF (h)"), 1800, 2 * DAY),
        ("|FIT\n" + RATED, 1e9 / 1800, 2),
        ("|per million hours\n" + RATED, 1e6 / 1800, 2),
        ("|x 10^-6\n" + RATED.replace("rate", "rate (1/h)"), 1e6 / 1800, 2),
        (RATED.replace("rate", "rate (x 10^-3)") + "Rates are per year", YEAR * 1e3 / 1800, 2),
        (RATED.replace("rate", "rate (x 10^-6)") + "Rates are per million hours", 1e6 / 1800, 2),
        ("Failure rates in FIT\n\n" + RATED, 1e9 / 1800, 2),
        (RATED + "Source: vendor. All rates are per million hours.", 1e6 / 1800, 2),
        ("|MTBF|MTTR\n" + TABLE.replace("MTBF|MTTR", "years|days"), 1800 * YEAR, 2 * DAY),
        ("|Mean time|Mean time\n" + TABLE.replace("MTBF|MTTR", "to failure (d)|to repair"), 1800 * DAY, 2),
        ("Equipment|Times in days||Cost\n" + TABLE.replace("Equipment", "").replace("Cost", ""), 1800 * DAY, 2 * DAY),
        # These say nothing of the unit.
        ("Mission time (years)|5\nDesign life|20|years\n" + TABLE, 1800, 2),
        ("Reliability in 1 year, in a plant that runs 8760 hours per year\n" + TABLE, 1800, 2),
        (TABLE + "Lead times in weeks. Prices in a month may differ (a).", 1800, 2),
        (TABLE.replace("Cost", "Cost|Lead time|Unit").replace("900", "900|6|weeks"), 1800, 2),
    ],
)
def test_a_unit_holds_wherever_it_stands(pump, content, mtbf, mttr):
    assert pump(content) == (mtbf, mttr)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("years\n\n" + TABLE, "'years' may give the unit of 'MTBF'"),
        ("|days\n" + TABLE, "'days' may give the unit of 'MTTR'"),
        ("All figures in thousands\n\n" + TABLE, "may give the unit"),
        ("MTBF in years\n\n" + TABLE + "MTBF in days", "may give the unit"),
        ("Times in years\n\n" + RATED, "may give the unit of 'Failure rate'"),
        (TABLE.replace("valve", "Valves (MTBF in years)\nvalve").replace("MTBF|", "MTBF (h)|"), "may give the unit"),
        (TABLE.replace("pump", "pump*") + "* MTBF in years", "may give the unit"),
        ("|Life in cycles|h\n" + TABLE, "'cycles' is an unknown unit"),
        ("Times in working days\n" + TABLE, "'working days' is an unknown unit"),
        ("|||Total\n" + TABLE, "'Total' stands above 'Cost'"),
        ("Equipment|MTBF||MTTR|Cost\n|min|max|h\npump|1800|2500|2|900", "minutes, or the minimum"),
    ],
)
def test_a_unit_in_doubt_is_refused(pump, content, words):
    with pytest.raises(InputError, match=words):
        pump(content)


def test_a_doubt_ends_where_the_unit_is_given(pump):
    more = "columns: {mttr: {heading: MTTR, unit: h}}\n"
    assert pump("years\n\n" + TABLE.replace("1800", "9 d").replace("7000", "8 d"), more=more) == (9 * DAY, 2)


@pytest.mark.parametrize(
    "content",
    [
        "Equipment|MTBF|MTTR|Unit|Cost\npump|1800|2|days|900",
        "Pump station (years)\n\n" + TABLE,
        "Equipment|Time unit|Cost|MTBF|MTTR\npump|days|900|1800|2",
        "Equipment|MTBF|MTTR|Cost|Remarks\npump|5|2|900|MTBF in years",
    ],
)
def test_a_unit_beside_the_figures_stops_init_and_is_noted_in_an_older_file(rrap, save, write, content):
    assert "may give the unit of 'MTBF'" in rrap(f"init --from {save(content)}", 2).stderr
    notes = load(write("plant.yaml", f"subsystems: {save(content)}\n{PROBLEM}")).notes
    assert "may give the unit of 'MTBF'" in " ".join(notes)


@pytest.mark.parametrize("above", ["Mission time: 5 years", "Mission time (years)|5", "Mission|1825|days"])
def test_init_takes_the_mission_that_the_sheet_states(rrap, save, above):
    printed = rrap(f"init --from {save(above + chr(10) * 2 + TABLE)}").stdout
    assert "mission_time: 43800 h (from " in printed


@pytest.mark.parametrize("kind", WRITERS)
def test_a_merged_unit_holds_for_the_columns_under_it(write, kind):
    write(f"parts.{kind}", WRITERS[kind](sheet("|Vendor's claim (days)\n" + TABLE, ["B1:C1"])))
    problem = load(write("plant.yaml", f"subsystems: parts.{kind}\n{PROBLEM}"))
    assert (1 / problem.subsystems[0].parts[0].rate, problem.subsystems[0].parts[0].mttr) == (1800 * DAY, 2 * DAY)
    assert "cell B1: the figures under 'MTBF' and 'MTTR' are read in days" in problem.notes[0]
