"""Rows that are no subsystems. `init` decides on them, and a problem file without that decision keeps them."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from workbooks import WRITERS, Indented, Sheet, Struck

from rrap_cli import InputError, load

OLDER = (
    "subsystems: parts.csv\ndefaults: {mission_time: 1 y}\nresources: {cost: {}}\ncases: {a: {maximize: reliability}}\n"
)
LEAVES = {"diode": [(450, 90)], "fan": [(800, 170)], "card": [(320, 300)], "port": [(180, 110)]}
PARTS = ["power,1250,260", "diode,450,90", "fan,800,170", "control,500,410", "card,320,300", "port,180,110"]


def figures(path):
    return {
        each.name: [(round(part.rate * 1e9, 6), part.price.cost) for part in each.parts]
        for each in load(path).subsystems
    }


def outlined(heading, marks, parts=PARTS):
    return f"{heading},Equipment,FIT,Cost\n" + "".join(
        f"{mark},{part}\n" for mark, part in zip(marks.split("|"), parts)
    )


@pytest.fixture
def init(rrap, write):
    def run(content, flags="", code=0):
        write("parts.csv", content)
        Path("plant.yaml").unlink(missing_ok=True)
        result = rrap(f"init plant.yaml --from parts.csv {flags}", code)
        return result.stderr if code else figures("plant.yaml")

    return run


@pytest.mark.parametrize(
    "content",
    [
        outlined("Level", "1|2|2|1|2|2"),
        outlined("Level", "1.0|2.0|2.0|1.0|2.0|2.0"),
        outlined("Level", "1.0|1.1|1.2|2.0|2.1|2.2"),
        outlined("ID,Parent", "7,|8,7.0|9,7.0|4,|5,4.0|6,4.0"),
        outlined("BOM level", "0|.1|.1|0|.1|.1"),
        outlined("Level", "2|2|1|2|2|1", [PARTS[at] for at in (1, 2, 0, 4, 5, 3)]),
        outlined("Level", "0|1|2|2|1|2|2", ["rack,1750,670", *PARTS]),
        outlined("Level", "1|2|2|1|2|2", ["power,,260", *PARTS[1:3], "control,,", *PARTS[4:]]),
        outlined("WBS", "1|1.1|1.2|2|2.1|2.2"),
        outlined("WBS element", "P.1|P.1.1|P.1.2|P.2|P.2.1|P.2.2"),
        outlined("Structure level", "1|2|2|1|2|2"),
        outlined("Level", "LRU|SRU|SRU|LRU|SRU|SRU"),
        outlined("Item", "3.1.0|3.1.1|3.1.2|3.2.0|3.2.1|3.2.2"),
        outlined("Type", "Assembly|Part|Part|Assy|Part|Part"),
        outlined("Parent", "|power|power||control|control"),
        outlined("ID,Parent ID", "7,|8,7|9,7|4,|5,4|6,4"),
        outlined("Level,Qty", "1,1|2,2|2,1|1,1|2,1|2,1", ["power,1700,350", *PARTS[1:]]),
        "Equipment,FIT,Cost\n" + "".join(f"{'  ' * bool(at % 3)}{part}\n" for at, part in enumerate(PARTS)),
    ],
)
def test_an_assembly_that_sums_its_parts_is_skipped(init, content):
    assert init(content) == LEAVES
    assert "assemblies: skip" in Path("plant.yaml").read_text()


def test_numbers_in_the_names_make_an_outline(init):
    assert list(init("Equipment,FIT,Cost\n1 power,9,3\n1.1 diode,4,1\n1.2 fan,5,2\n")) == ["1.1 diode", "1.2 fan"]


@pytest.mark.parametrize("marks", ["1|1|1|1|1|1", "1|3|3|1|3|3", "high|low|low|high|low|low"])
def test_a_level_may_be_something_else(init, marks):
    assert len(init(outlined("Level", marks).replace(",260", ",1").replace(",410", ",2"))) == 6


@pytest.mark.parametrize("prices", [(",260", ",410"), (",300", ",450"), (",", ",")])
def test_sums_that_nothing_marks_are_left_to_the_user(init, prices):
    content = "Equipment,FIT,Cost\n" + "\n".join(PARTS).replace(",260", prices[0]).replace(",410", prices[1])
    assert "by the figures, 'power' is an assembly" in init(content, code=2)
    assert init(content, "--rows assemblies=skip") == LEAVES


def test_an_assembly_with_figures_of_its_own_stays(init):
    assert list(init(outlined("WBS", "1|1.1|1.2", ["frame,20,7", *PARTS[1:3]]))) == ["frame", "diode", "fan"]
    assert "assemblies: read" in Path("plant.yaml").read_text()


@pytest.mark.parametrize(("rule", "count"), [("skip", 4), ("read", 6)])
def test_where_the_sums_do_not_hold_the_user_decides(init, rule, count):
    content = outlined("Level", "1|2|2|1|2|2").replace("500", "700")
    assert "line 5: by the column 'Level', 'control' is an assembly" in init(content, code=2)
    assert len(init(content, f"--rows assemblies={rule}")) == count


@pytest.mark.parametrize(
    ("heading", "fitted", "row"),
    [
        ("Qty", "2", "link,1,1,0"),
        ("Qty", "2", "link,,0.1,DNP"),
        ("Fitted?", "Y", "link,1,1,N"),
        ("Fitted", "1", "link,1,1,0"),
        ("DNP", "", "link,1,1,x"),
        ("Status", "active", "link,1,1,Not fitted"),
        ("Notes", "", "link,1,1,do not populate"),
        ("Notes", "", "link (not fitted),1,1,"),
        ("Notes", "", "R7 DNF,1,1,"),
        ("Notes", "Guard not fitted", "link,1,1,Not fitted on this variant"),
        ("Notes", "Not fitted with a guard", "link,1,1,Obsolete - not fitted"),
        ("Notes", "No FIT in the datasheet", "link,1,1,Do not populate for rev B"),
        ("Value", "10k", "link,1,1,10k DNP"),
        ("Notes", "DNP 3.0 protocol", "link,1,1,DNP (debug only)"),
        ("Qty/board", "1", "link,1,1,0"),
        ("No. of units", "1", "link,1,1,0"),
        ("In use", "Yes", "link,1,1,No"),
        ("Population", "Fitted", "link,1,1,NF"),
    ],
)
def test_a_part_that_is_not_fitted_is_skipped(init, heading, fitted, row):
    assert init(f"Equipment,FIT,Cost,{heading}\nfan,800,170,{fitted}\n{row}\n") == {"fan": [(800, 170)]}


@pytest.mark.parametrize(
    ("heading", "fitted", "row", "reason"),
    [
        ("Qty", "2", "link,1,1,-", "'-' under 'Qty'"),
        ("Used", "yes", "link,1,1,no", "'no' under 'Used'"),
        ("Active?", "TRUE", "link,1,1,FALSE", "'FALSE' under 'Active?'"),
        ("In scope", "1", "link,1,1,0", "'0' under 'In scope'"),
        ("Status", "Obsolete", "link,1,1,Decommissioned", "'Decommissioned' under 'Status'"),
        ("Notes", "", "link*,1,1,\n* not installed in this build,,,", "the footnote '* not installed in this build'"),
    ],
)
def test_where_a_mark_may_mean_not_fitted_the_user_decides(init, heading, fitted, row, reason):
    content = f"Equipment,FIT,Cost,{heading}\nfan,800,170,{fitted}\n{row}\n"
    assert f"line 3: by {reason}, 'link" in init(content, code=2)
    assert list(init(content, "--rows not_fitted=skip")) == ["fan"]
    assert len(init(content, "--rows not_fitted=read")) == 2


def test_an_assembly_needs_no_quantity(init):
    assert list(init(outlined("Level,Qty", "1,-|2,1|2,1|1,-|2,1|2,1"))) == list(LEAVES)


def test_sums_that_follow_their_parts_are_found_by_their_figures(init):
    content = "Equipment,FIT,Cost\n" + "\n".join(PARTS[at] for at in (1, 2, 0, 4, 5, 3))
    assert "by the figures, 'power' is an assembly" in init(content, code=2)
    assert init(content, "--rows assemblies=skip") == LEAVES


def test_a_word_on_something_else_leaves_the_part(init):
    assert list(init("Equipment,FIT,Cost,Bypass,Type\nfan,800,170,not used,NF\n")) == ["fan"]


def test_the_parts_of_an_assembly_that_is_not_fitted_go_with_it(init):
    assert list(init(outlined("Level,Qty", "1,0|2,1|2,1|1,1|2,1|2,1"))) == ["card", "port"]


def test_an_alternative_that_is_not_there_today_may_be_bought(init):
    content = "name,part,FIT,Cost,Qty\nfan,old,800,170,1\nfan,new,400,300,0\n"
    assert init(content) == {"fan": [(800, 170), (400, 300)]}


MODES = "Component,Failure mode,FIT,Cost\n"


@pytest.mark.parametrize(
    "content",
    [
        MODES + "relay,open,300,4\nrelay,closed,100,4\nfuse,open,9,1\n",
        MODES + "relay,open,300,4\n,closed,100,\nfuse,open,9,1\n",
        *(
            MODES.replace("Failure mode", heading) + "relay,open,300,4\nrelay,closed,100,4\nfuse,open,9,1\n"
            for heading in ("FM", "Failure Mode Description", "Failure mode / cause")
        ),
        MODES + "relay,open,300,4\nfuse,open,9,1\nRelay,closed,100,4\n",
        MODES + "relay,,400,4\n,open,300,\n,closed,100,\nfuse,open,9,1\n",
        MODES + "relay,open,300,4\nrelay,closed,100,4\nrelay,Total,400,4\nfuse,open,9,1\n",
        MODES + "relay,open,400,4\nrelay,closed,,4\nfuse,open,9,1\n",
        MODES + "relay,open,400,4\n,closed,,\nfuse,open,9,1\n",
        "Component,Mode,Part failure rate (FIT),Mode failure rate (FIT),Cost\nrelay,open,400,300,4\n"
        "relay,closed,400,100,4\nfuse,open,9,9,1\n",
        "Component,Mode,Mode ratio,FIT,Cost\nrelay,open,75%,400,4\nrelay,closed,25%,400,4\nfuse,open,100%,9,1\n",
        "Component,Mode,Mode ratio,FIT,Cost\nrelay,open,75%,300,4\nrelay,closed,25%,100,4\nfuse,open,100%,9,1\n",
        "Component,Failure mode,MTBF (h),Cost\nrelay,open,5e6,4\nrelay,closed,1e7,4\nrelay,arc,1e7,4\n"
        f"fuse,open,{1e9 / 9},1\n",
    ],
)
def test_failure_modes_make_one_part(init, content):
    assert init(content) == {"relay": [(400, 4)], "fuse": [(9, 1)]}


@pytest.mark.parametrize(("rule", "rate"), [("add", 600), ("once", 300)])
def test_equal_rates_may_be_the_modes_or_the_parts(init, rule, rate):
    content = MODES + "relay,open,300,4\nrelay,closed,300,4\n"
    assert "--rows failure_modes=once" in init(content, code=2)
    assert init(content, f"--rows failure_modes={rule}") == {"relay": [(rate, 4)]}


def test_the_chances_of_modes_combine_and_their_repair_times_count_by_rate(rrap, write, init):
    init("Component,Failure mode,FIT,MTTR (h),Cost\nrelay,open,300,2,4\nrelay,closed,100,10,4\n")
    assert load("plant.yaml").subsystems[0].parts[0].mttr == pytest.approx(4)
    write("chances.csv", "Component,Failure mode,Failure probability\nrelay,open,0.1\nrelay,closed,0.2\n")
    rrap("init --from chances.csv")
    assert load("system.yaml").subsystems[0].parts[0].max_reliability == pytest.approx(0.72)


def test_modes_must_agree_on_the_price(init):
    assert "line 3: cost must be the same" in init(MODES + "relay,open,300,4\nrelay,closed,100,5\n", code=2)


def test_no_hint_offers_a_failure_mode_for_sale(write):
    write("parts.csv", MODES + "relay,open,300,4\nrelay,closed,100,4\n")
    with pytest.raises(InputError, match="failure_modes: add") as refusal:
        load(write("plant.yaml", OLDER))
    assert "part:" not in " ".join(refusal.value.__notes__)
    problem = load(write("plant.yaml", OLDER + "columns: {part: Failure mode}\n"))
    assert (len(problem.subsystems[0].parts), "read as parts to choose from" in problem.notes[0]) == (2, True)


@pytest.mark.parametrize(
    ("content", "kind", "counts"),
    [
        (outlined("Level", "1|2|2|1|2|2"), "assemblies", (6, 4)),
        (outlined("Qty", "1|2|0"), "not_fitted", (3, 2)),
    ],
)
def test_an_older_file_keeps_its_rows_and_gets_a_note(write, content, kind, counts):
    write("parts.csv", content)
    for more, count, is_noted in [("", counts[0], True), ("read", counts[0], False), ("skip", counts[1], False)]:
        problem = load(write("plant.yaml", OLDER + (f"rows: {{{kind}: {more}}}\n" if more else "")))
        assert (len(problem.subsystems), f"`rows: {{{kind}: skip}}`" in " ".join(problem.notes)) == (count, is_noted)


HEADER = ["name", "part", "FIT", "Cost"]


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(
    "rows",
    [
        [["fan", "new", 800, 170], [Struck("booster"), None, Struck(9), Struck(1)]],
        [["fan", "new", 800, 170], [Struck("booster"), None, 9, 1]],
        [["fan", "new", 800, 170], [Struck("fan"), Struck("old"), Struck(9), Struck(1)]],
        [["fan", Struck("old"), Struck(9), Struck(1)], [None, "new", 800, 170]],
        [["fan", "old", Struck(9), Struck(1)], ["fan", "new", 800, 170]],
    ],
)
def test_a_struck_row_is_neither_counted_nor_bought(rrap, write, kind, rows):
    write(f"parts.{kind}", WRITERS[kind](Sheet("Parts", [HEADER, *rows])))
    assert "struck: skip" in rrap(f"init plant.yaml --from parts.{kind}").stdout
    assert figures("plant.yaml") == {"fan": [(800, 170)]}
    older = load(write("older.yaml", OLDER.replace("csv", kind)))
    assert (sum(len(each.parts) for each in older.subsystems), "struck-out rows" in older.notes[0]) == (2, True)


@pytest.mark.parametrize("kind", WRITERS)
def test_indents_make_an_outline_and_hidden_rows_stay(rrap, write, kind):
    rows = [["power", None, 1250, 260], [Indented("diode"), None, 450, 90], [Indented("fan"), None, 800, 170]]
    write(f"parts.{kind}", WRITERS[kind](Sheet("Parts", [HEADER, *rows], hidden_rows=[4])))
    assert "hidden: read" in rrap(f"init plant.yaml --from parts.{kind}").stdout
    assert list(figures("plant.yaml")) == ["diode", "fan"]


@pytest.mark.parametrize(("flags", "words"), [("struck=drop", "skip, read"), ("bold=skip", "struck"), ("x", "once")])
def test_a_bad_rule_is_refused(init, flags, words):
    assert words in init("name,FIT\nfan,1\n", f"--rows {flags}", code=2)


def test_a_rule_that_may_strike_out_rows_stops_init(rrap):
    book = openpyxl.Workbook()
    for row in (["name", "FIT", "Done"], ["fan", 800, "x"]):
        book.active.append(row)
    book.active.conditional_formatting.add("A2:C9", FormulaRule(['$C2="x"'], font=Font(strike=True)))
    book.save("parts.xlsx")
    assert "conditional format" in rrap("init --from parts.xlsx", 2).stderr
    rrap("init --from parts.xlsx --rows struck=skip")
    assert "conditional" not in " ".join(load("system.yaml").notes)


def test_one_rate_may_be_the_sum_of_the_next_by_chance(init):
    assert len(init("Equipment,FIT,Cost\npump,600,8\nfan,100,1\nvalve,200,2\ncard,300,3\nport,50,1\n")) == 5
