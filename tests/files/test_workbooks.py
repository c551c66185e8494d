"""Each test runs on an .xlsx, an .xls and an .ods file."""

import pytest
from workbooks import (
    WRITERS,
    Commented,
    Days,
    Formula,
    Money,
    Percent,
    Raised,
    Rich,
    Sheet,
    Shown,
    Struck,
    strict,
    xlsx,
)

from rrap_cli import InputError, load

PROBLEM = "resources: {cost: {limit: 9000}}\ncases: {best: {maximize: reliability}}\n"
REPAIRED = "resources: {cost: {}}\ncases: {best: {maximize: availability}}\n"
HEADER = ["name", "part", "reliability", "cost"]
ROWS = [["blower", "plain", 0.9, 1.234], ["blower", "ball", 0.975, 320], ["drive", None, 0.95, 1450]]
CLEAN = {"blower": [(0.9, 1.234), (0.975, 320)], "drive": [(0.95, 1450)]}
PARTS = Sheet("Parts", [HEADER, *ROWS])


@pytest.fixture(params=WRITERS)
def read(request, write):
    def workbook(*sheets, more="", problem=PROBLEM):
        path = write(f"parts.{request.param}", WRITERS[request.param](*sheets))
        return load(write("plant.yaml", f"subsystems: {path.name}\n{problem}{more}"))

    return workbook


def figures(problem):
    return {each.name: [(part.max_reliability, part.price.cost) for part in each.parts] for each in problem.subsystems}


@pytest.mark.parametrize(
    "sheet",
    [
        PARTS,
        Sheet("Moved", [[], [None, "Kiln 2"], [], *([None, *row] for row in PARTS.rows)], ["B2:E2"]),
        Sheet("Merged", [HEADER, ROWS[0], [None, *ROWS[1][1:]], ROWS[2]], ["A2:A3"]),
        Sheet("Percent", [HEADER, *([*row[:2], Percent(row[2]), row[3]] for row in ROWS)]),
        Sheet("Money", [HEADER, *([*row[:3], Money(row[3], "EUR")] for row in ROWS)]),
        Sheet("Formulas", [HEADER, *ROWS[:2], ["drive", None, Formula("1-0.05", 0.95), Formula("725*2", 1450)]]),
        Sheet("Text", [HEADER, *ROWS[:2], ["drive ", "N/A", "95 %", "1.450,00 €"]]),
        Sheet(
            "Percent heading",
            [
                ["Equipment", "Part", "Reliability (%)", "Unit\nCost"],
                ["blower", "plain", 90, 1.234],
                ["blower", "ball", Percent(0.975), 320],
                ["drive", None, "95", 1450],
            ],
        ),
        Sheet(
            "Two rows of headings",
            [["name", "part", "Vendor data"], [None, None, "reliability", "cost"], [None, None, "-", "EUR"], *ROWS],
            ["A1:A2", "B1:B2", "C1:D1"],
        ),
    ],
    ids=lambda sheet: sheet.name,
)
def test_one_list_in_many_forms(read, sheet):
    problem = read(sheet)
    assert (figures(problem), problem.notes) == (CLEAN, ())


def test_a_merged_figure_holds_for_each_of_its_rows(read):
    problem = read(Sheet("Parts", [HEADER, ["a", None, 0.9, 5], ["b", None, 0.8]], ["D2:D3"]))
    assert figures(problem) == {"a": [(0.9, 5)], "b": [(0.8, 5)]}


def test_headings_and_totals_are_skipped(read):
    rows = [HEADER, ["Air side"], *ROWS, ["Total", None, None, Formula("SUM(D3:D5)")]]
    problem = read(Sheet("Parts", rows, ["A2:D2", "A6:C6"]))
    assert figures(problem) == CLEAN
    assert "'Air side'" in problem.notes[0]
    assert "row 6: skipped as a total" in problem.notes[1]


def test_a_formula_without_a_value_is_refused_by_its_cell(read):
    sheet = Sheet("Parts", [HEADER, *ROWS[:2], ["drive", None, 0.95, Formula("725*2")]])
    with pytest.raises(InputError, match="sheet 'Parts', cell D4: this formula has no saved value"):
        read(sheet, more="defaults: {cost: 1}\n")


def test_a_hidden_row_and_mixed_currencies_are_noted(read):
    rows = [HEADER, ROWS[0], [*ROWS[1][:3], Money(320, "GBP")], [*ROWS[2][:3], Money(1450, "EUR")]]
    hidden, money = read(Sheet("Parts", rows, hidden_rows=[4])).notes
    assert "hidden rows are read like the others: 'drive'" in hidden
    assert "EUR and GBP" in money


def test_the_one_sheet_with_a_parts_list_is_found(read):
    assert figures(read(Sheet("Cover", [["Name", "JD"], ["Revision", 2]]), Sheet("Empty", []), PARTS)) == CLEAN


def test_among_several_lists_the_file_chooses(read):
    old = Sheet("Old", [HEADER, ["fan", None, 0.5, 1]])
    with pytest.raises(InputError, match="'Old' and 'Parts' each hold a parts list"):
        read(old, PARTS)
    assert figures(read(old, PARTS, more="sheet: parts\n")) == CLEAN
    with pytest.raises(InputError, match="Did you mean 'Parts'"):
        read(old, PARTS, more="sheet: Prats\n")


def test_a_cell_in_error_is_refused_by_name(write):
    write("parts.xlsx", xlsx(Sheet("Parts", [HEADER, ["fan", None, 0.9, "#REF!"]])))
    with pytest.raises(InputError, match="cell D2: this cell holds the error #REF!"):
        load(write("plant.yaml", "subsystems: parts.xlsx\n" + PROBLEM))


def one_cell(read, heading, cell):
    """The hours or the price in cell B2."""
    others = [pair for pair in (("MTBF (h)", 1000), ("MTTR (h)", 1), ("Cost", 1)) if pair[0][:4] != heading[:4]]
    rows = [["name", heading, *(name for name, _ in others)], ["fan", cell, *(value for _, value in others)]]
    part = read(Sheet("Parts", rows), problem=REPAIRED).subsystems[0].parts[0]
    return {"MTBF": 1 / part.rate, "MTTR": part.mttr, "Cost": part.price.cost}[heading[:4]]


@pytest.mark.parametrize(
    ("heading", "cell", "value"),
    [
        ("MTBF", Rich(["10", Raised("5")]), 1e5),
        ("MTBF", Rich(["2.5 x 10", Raised("3"), " h"]), 2500),
        ("MTTR", Rich(["5\u00d710", Raised("\u22121")]), 0.5),
        ("Cost", Rich([Struck("950"), " 800"]), 800),
        ("Cost", Rich([Struck("950"), "800"]), 800),
        ("Cost", Rich(["$800 ", Struck("$950")]), 800),
        ("Cost", Rich([Struck("950"), " → 800"]), 800),
        ("MTBF (kh)", Shown(40000, "#,##0,", "40"), 40000),
        ("MTBF (1000 h)", Shown(40400, "0,", "40"), 40400),
        ("MTBF (million hours)", Shown(1.25e6, "0.00,,", "1,25"), 1.25e6),
        ("MTBF", Shown(40000, '0," kh"', "40 kh"), 40000),
        ("MTBF (kh)", Shown(40000, '0," kh"', "40 kh"), 40000),
        ("MTBF (h)", Shown(40000, '0.0,"k"', "40.0k"), 40000),
        ("MTBF", Shown(40, '0" kh"', "40 kh"), 40000),
        ("MTBF (kh)", Shown(40000, "#,##0", "40.000"), 4e7),
        ("MTBF", Shown(5, '0.0" years"', "5.0 years"), 43800),
        ("MTBF", Shown(1825, "0 \\d", "1825 d"), 43800),
        ("Cost", Shown(12500, '"$"0.0,"K"', "$12.5K"), 12500),
        ("Cost", Shown(12500, '0.0," k€"', "12,5 k€"), 12500),
        ("Cost", Shown(950, '[>=1000000]0.0,,"M";[>=1000]0.0,"k";0', "950"), 950),
        ("Cost", Shown(2500, '[>=1000000]0.0,,"M";[>=1000]0.0,"k";0', "2.5k"), 2500),
        ("Cost", Shown(0.4, "0", "0"), 0.4),
        ("MTTR", Shown(4.5, "# ?/?", "4 1/2"), 4.5),
        ("MTTR", Days(1.5, "[h]", "36"), 36),
        ("MTTR", Days(1.5, "[h]:mm", "36:00"), 36),
        ("MTTR (min)", Days(1.5 / 24, "[mm]", "90"), 1.5),
        ("MTTR", Days(1.5, "[mm]:ss", "2160:00"), 36),
        ("MTTR", Days(0.1875, "h:mm", "4:30"), 4.5),
        ("MTTR (hh:mm)", Days(0.1875, "hh:mm:ss", "04:30:00"), 4.5),
        ("MTTR", Days(36610.123456 / 86400, "[hh]:mm:ss.00", "10:10:10.12"), 36610.123456 / 3600),
        ("MTBF", Days(2000, "[h]:mm:ss", "48000:00:00"), 48000),
        ("MTTR (h:mm)", "36:30", 36.5),
        ("MTTR", "4:30:00", 4.5),
        ("MTBF_x000D_\n(years)", 5, 43800),
    ],
    ids=str,
)
def test_a_cell_is_read_as_it_is_seen(read, heading, cell, value):
    assert one_cell(read, heading, cell) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("MTBF", Rich(["40000", Raised("1")]), "raised mark"),
        ("MTBF", Rich(["40000", Raised("a")]), "raised mark"),
        ("MTBF", Rich(["10", Raised("2")]), "raised mark"),
        ("Cost", Rich([Raised("1"), "950"]), "must be a number"),
        ("Cost", "950\n800", "must be a number"),
        ("Cost", Struck(950), "struck out"),
        ("Cost", Struck("950"), "struck out"),
        ("MTBF (h)", Shown(40000, "#,##0,", "40"), "holds 40000, but its format shows 40"),
        ("MTBF (kh)", Shown(40000, '0,"k"', "40k"), "holds 40000"),
        ("MTBF (kh)", Shown(4e7, "0,,", "40"), "holds 40000000"),
        ("Cost (k$)", Shown(40000, "#,##0,", "40"), "holds 40000"),
        ("MTBF (h)", Shown(40, '0",000"', "40,000"), "adds the digits ,000"),
        ("Cost", Shown(40, '0"k"', "40k"), "must be a plain number"),
        ("MTTR", Days(1.5, "h:mm", "12:00"), "holds 36 h, but shows only a time of day"),
        ("MTTR", "4:30", "unknown unit"),
    ],
    ids=str,
)
def test_a_cell_in_doubt_is_refused_by_name(read, heading, cell, words):
    with pytest.raises(InputError, match=f"cell B2: .*{words}"):
        one_cell(read, heading, cell)


@pytest.mark.parametrize("writer", ["xlsx", "xls"])
@pytest.mark.parametrize("form", ["d-mmm", "m/d/yy", "mm/dd hh:mm", "yyyy"])
def test_a_date_is_no_figure(write, writer, form):
    write("parts.xlsx", WRITERS[writer](Sheet("Parts", [HEADER, ["fan", None, 0.9, Shown(45000, form, "")]])))
    with pytest.raises(InputError, match="cell D2: this cell holds a date"):
        load(write("plant.yaml", "subsystems: parts.xlsx\n" + PROBLEM))


def test_a_raised_power_in_a_heading(read):
    rows = [["name", Rich(["Failure rate (per 10", Raised("6"), " h)"]), "mttr", "cost"], ["fan", 25, 1, 1]]
    assert read(Sheet("Parts", rows), problem=REPAIRED).subsystems[0].parts[0].rate == pytest.approx(25e-6)


@pytest.mark.parametrize(
    ("headings", "hidden", "more"),
    [
        (["Cost", "Price"], "C", ""),
        (["Cost", "Cost"], "C", ""),
        (["Cost", "Cost"], "C", "columns: {cost: Cost}\n"),
        ([Struck("Cost"), "Price"], "", ""),
    ],
)
def test_a_column_in_sight_outranks_one_that_is_not(read, headings, hidden, more):
    rows = [["name", "reliability", *headings], ["fan", 0.9, 500, 950]]
    assert figures(read(Sheet("Parts", rows, hidden_columns=hidden), more=more)) == {"fan": [(0.9, 950)]}


def test_a_hidden_life_gives_way_and_a_lone_hidden_column_is_noted(read):
    rows = [["name", "reliability", "Failure probability", "cost"], ["fan", 0.5, 0.25, 950]]
    problem = read(Sheet("Parts", rows, hidden_columns="BD"))
    assert figures(problem) == {"fan": [(0.75, 950)]}
    assert ["'reliability' is hidden" in problem.notes[0], "'cost' is read, though" in problem.notes[1]] == [True, True]


def test_an_older_file_finds_its_columns_and_names_as_they_were_once_spelt(read):
    rows = [["name", "MTBF_x000D_\n(years)", Rich(["Cost", Raised("a")])], ["main_x000D_\npump", 5, 2]]
    more = "columns: {mtbf: MTBF_x000D_ (years), cost: Costa}\nstructure: {series: [main_x000D_ pump]}\n"
    (pump,) = read(Sheet("Parts", rows), more=more + "defaults: {mission_time: 1 y}\n").subsystems
    assert (1 / pump.parts[0].rate, pump.parts[0].price.cost) == (43800, 2)


def test_hidden_names_still_serve_a_structure(read):
    rows = [["name", "Description", "reliability", "cost"], ["f1", "Fan", 0.9, 1]]
    assert list(figures(read(Sheet("Parts", rows, hidden_columns="A"), more="structure: {series: [f1]}\n"))) == ["f1"]


def test_strict_open_xml(write):
    write("parts.xlsx", strict(PARTS))
    assert figures(load(write("plant.yaml", "subsystems: parts.xlsx\n" + PROBLEM))) == CLEAN


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
@pytest.mark.parametrize(
    ("heading", "cell", "code", "words"),
    [
        (Commented("MTBF", "Ann: in years"), 5, 2, "cell B1: the comment 'Ann: in years' may give the unit"),
        ("MTBF (h)", Commented(5, "5 years"), 2, "cell B2: the comment '5 years' may give the unit"),
        ("MTBF (h)", Commented(5000, "Now 4000"), 0, "cell B2: a comment is not read"),
        ("MTBF (h)", Commented(5000, "Datasheet: 5000 hours"), 0, ""),
    ],
)
def test_a_comment_may_give_another_unit_or_figure(rrap, write, kind, heading, cell, code, words):
    name = write(f"parts.{kind}", WRITERS[kind](Sheet("Parts", [["name", heading, "cost"], ["fan", cell, 9]]))).name
    printed = rrap(f"init --from {name}", code).stderr
    notes = load(write("older.yaml", f"subsystems: {name}\ndefaults: {{mission_time: 1}}\n{PROBLEM}")).notes
    assert words in printed
    assert ("comment" in printed) == ("a comment is not read" in " ".join(notes)) == bool(words)


@pytest.mark.parametrize("kind", WRITERS)
def test_init_asks_about_a_hidden_column_that_may_have_a_successor(rrap, write, kind):
    rows = [["name", "reliability", "Cost", "Total cost", "Cost 2025"], ["fan", 0.9, 5, 14, 7]]
    name = write(f"parts.{kind}", WRITERS[kind](Sheet("Parts", rows, hidden_columns="C"))).name
    assert "--column 'cost=Cost 2025'" in rrap(f"init --from {name}", 2).stderr
    assert "cost 7" in rrap(f"init --from {name} --column 'cost=Cost 2025'").stdout


def test_a_word_beside_a_struck_name_is_no_new_name(read):
    sheet = Sheet("Parts", [*PARTS.rows, [Rich([Struck("fan"), " (obsolete)"]), None, 0.5, 1]])
    assert figures(read(sheet, more="rows: {struck: skip}\n")) == CLEAN
