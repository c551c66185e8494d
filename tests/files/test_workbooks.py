"""Each test runs on an .xlsx, an .xls and an .ods file."""

import pytest
from workbooks import WRITERS, Formula, Money, Percent, Sheet, xlsx

from rrap_cli import InputError, load

PROBLEM = "resources: {cost: {limit: 9000}}\ncases: {best: {maximize: reliability}}\n"
HEADER = ["name", "part", "reliability", "cost"]
ROWS = [["blower", "plain", 0.9, 1.234], ["blower", "ball", 0.975, 320], ["drive", None, 0.95, 1450]]
CLEAN = {"blower": [(0.9, 1.234), (0.975, 320)], "drive": [(0.95, 1450)]}
PARTS = Sheet("Parts", [HEADER, *ROWS])


@pytest.fixture(params=WRITERS)
def read(request, write):
    def workbook(*sheets, more=""):
        path = write(f"parts.{request.param}", WRITERS[request.param](*sheets))
        return load(write("plant.yaml", f"subsystems: {path.name}\n{PROBLEM}{more}"))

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
