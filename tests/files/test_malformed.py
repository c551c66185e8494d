"""A damaged or oversized workbook or tree gives a clear error, in bounded memory."""

import random
import re
import tracemalloc
from contextlib import suppress

import pytest
from workbooks import WRITERS, Formula, Percent, Sheet, ods, packed, unpacked, xlsx

from rrap_cli import InputError, limits, load
from rrap_cli.files.trees import read_tree

PARTS = Sheet(
    "Parts",
    [["name", "part", "reliability", "cost"], ["fan", "a", Percent(0.9), 2], [None, "b", 0.95, Formula("1+2", 3)]],
    ["A2:A3"],
)
TREE = b"""<opsa-mef><define-fault-tree name="T"><define-gate name="top"><label>Top</label><or><gate name="g"/>
<house-event name="h"/></or></define-gate><define-gate name="g"><atleast min="2"><event name="a"/><event name="b"/>
<constant value="true"/></atleast></define-gate><define-house-event name="h"><constant value="false"/>
</define-house-event><define-basic-event name="a"><exponential><parameter name="p"/><system-mission-time/></exponential>
</define-basic-event><define-basic-event name="b"><beta-deviate><float value="1"/><int value="9"/></beta-deviate>
</define-basic-event><define-parameter name="p"><float value="1e-5"/></define-parameter>
</define-fault-tree></opsa-mef>"""
ODD_VALUES = [b"", b"-1", b"0", b"99999999999", b"1e999", b"nan", b"top", b"A1:XFD1048576", b"XFD1048576", b"\xc3\xa9"]
SHEET = "xl/worksheets/sheet1.xml"
MOST_MEMORY = limits.WORKBOOK_BYTES + 10_000_000  # reading any workbook reserves a buffer of the first


@pytest.fixture
def read(write):
    def opened(kind, data):
        path = write(f"input.{kind}", data)
        if kind == "xml":
            return read_tree([path], None, 8760, [])
        return load(write("plant.yaml", f"subsystems: {path.name}\nresources: {{cost: {{limit: 9}}}}\n"))

    return opened


def with_bytes_damaged(data, rng):
    damaged = bytearray(data)
    for _ in range(rng.choice([1, 2, 8])):
        damaged[rng.randrange(len(damaged))] = rng.choice([0, 127, 255, rng.randrange(256)])
    return bytes(damaged[: rng.randrange(len(data))] if rng.random() < 0.1 else damaged)


def with_xml_damaged(xml, rng):
    """Mostly still well-formed, so that it reaches the code behind the parser."""
    values, leaves = rb'(?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<)', rb"<[^<>]*/>"
    pattern, choices = rng.choice([(values, ODD_VALUES), (leaves, [b"", *re.findall(leaves, xml)])])
    start, end = rng.choice([found.span() for found in re.finditer(pattern, xml)] or [(0, 1)])
    return xml[:start] + rng.choice(choices) + xml[end:]


def damaged(kind, data, rng):
    if kind == "xls" or rng.random() < 0.2:
        return with_bytes_damaged(data, rng)
    if kind == "xml":
        return with_xml_damaged(data, rng)
    members = unpacked(data)
    name = rng.choice([rng.choice(list(members)), SHEET if kind == "xlsx" else "content.xml"])
    return packed(members | {name: with_xml_damaged(members[name], rng)})


@pytest.mark.parametrize("kind", [*WRITERS, "xml"])
def test_seeded_damage_opens_or_is_refused_with_the_file_named(read, kind, capfd):
    whole = TREE if kind == "xml" else WRITERS[kind](PARTS)
    read(kind, whole)
    messages = []
    for seed in range(150):
        try:
            read(kind, damaged(kind, whole, random.Random(seed)))
        except InputError as error:
            messages.append(str(error))
    assert len(messages) > 20
    assert [text for text in messages if f"input.{kind}" not in text or len(text) > 700] == []
    assert capfd.readouterr() == ("", "")


def changed(data, member, old, new):
    members = unpacked(data)
    assert old in members[member]
    return packed(members | {member: members[member].replace(old, new, 1)})


VAST = {
    "merged range": lambda: ("xlsx", changed(xlsx(PARTS), SHEET, b"A2:A3", b"C2:XFD1048576")),
    "dimension": lambda: ("xlsx", changed(xlsx(PARTS), SHEET, b"A1:D3", b"A1:XFD1048576")),
    "row number": lambda: ("xlsx", changed(xlsx(PARTS), SHEET, b'<row r="3"', b'<row r="4000000000"')),
    "unpacked size": lambda: ("xlsx", packed(unpacked(xlsx(PARTS)) | {SHEET: b" " * (limits.WORKBOOK_BYTES + 1)})),
    "repeated cell": lambda: (
        "ods",
        changed(ods(PARTS), "content.xml", b"cell office", b'cell table:number-columns-repeated="999999999" office'),
    ),
    "repeated row": lambda: (
        "ods",
        changed(ods(PARTS), "content.xml", b'visibility="visible"', b'number-rows-repeated="999999999"'),
    ),
    "nesting": lambda: ("xml", b"<opsa-mef>" + b"<or>" * 1_000_000),
}


@pytest.mark.parametrize("name", VAST)
def test_a_small_file_that_claims_a_vast_one(read, name, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 50_000)  # to trace memory is slow
    kind, data = VAST[name]()
    read(kind, TREE if kind == "xml" else WRITERS[kind](PARTS))  # imports the library
    tracemalloc.start()
    try:
        with suppress(InputError):
            read(kind, data)
        assert tracemalloc.get_traced_memory()[1] < MOST_MEMORY
    finally:
        tracemalloc.stop()


def test_a_flood_of_styles_is_refused(read):
    with pytest.raises(InputError, match="XML elements"):
        read("xlsx", changed(xlsx(PARTS), "xl/styles.xml", b"</fonts>", b"<font/>" * 200_000 + b"</fonts>"))


@pytest.mark.parametrize("kind", ["xml", "xlsx", "ods"])
@pytest.mark.parametrize("doctype", ['[<!ENTITY e "kept out">]', '[<!ENTITY e SYSTEM "{text}">]', 'SYSTEM "{dtd}"'])
def test_entities_and_outside_references_are_refused(read, write, kind, doctype):
    text, dtd = write("outside.txt", "kept out"), write("outside.dtd", '<!ENTITY e "kept out">')
    prologue = f"<!DOCTYPE root {doctype.format(text=text.as_uri(), dtd=dtd.as_uri())}>".encode()
    if kind == "xml":
        data = prologue + TREE.replace(b">Top<", b">&e;<")
    else:
        members = unpacked(WRITERS[kind](PARTS))
        name = next(name for name, content in members.items() if b">fan<" in content)
        data = packed(members | {name: prologue + members[name].replace(b">fan<", b">&e;<")})
    with pytest.raises(InputError, match="entities") as refusal:
        read(kind, data)
    assert "kept out" not in str(refusal.value)


def test_a_flood_of_packed_files_is_refused(read):
    empty = {f"xl/media/{at}": b"" for at in range(limits.WORKBOOK_FILES)}
    with pytest.raises(InputError, match="packs over 10,000 files"):
        read("xlsx", packed(unpacked(xlsx(PARTS)) | empty))
