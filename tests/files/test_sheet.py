import pytest

from rrap_cli import InputError, load

PROBLEM = "subsystems: parts.csv\nresources: {cost: {limit: 9000}}\ncases: {best: {maximize: reliability}}\n"
PLAIN = "name,reliability,cost\nKühler,0.9,1250.5\nfan,0.995,30\n"


@pytest.fixture
def read(write):
    def sheet(content):
        write("parts.csv", content)
        return load(write("plant.yaml", PROBLEM))

    return sheet


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.encode("cp1252"),
        "Parts list, 2026\n\nName,RELIABILITY , Cost\n,,\nKühler,90%,1250.5\n\nfan,99.5 %,30\n,,\n",
        "sep=;\nname;reliability;cost\nKühler;90,0%;1.250,50 €\nfan;0,995;30\n",
        'name,reliability,cost\n"Kühler","0,9","1250,5"\nfan,"0,995",30\n',
        'name,supplier,reliability,cost\nKühler,"Acme, Inc.",0.9,"$1,250.50"\nfan,,0.995,30\n',
    ],
)
def test_sheets_as_they_are_saved(read, content):
    first, second = read(content).subsystems
    assert (first.name, first.parts[0].max_reliability, first.parts[0].price.cost) == ("Kühler", 0.9, 1250.5)
    assert (second.name, second.parts[0].max_reliability, second.parts[0].price.cost) == ("fan", 0.995, 30)


def test_an_idle_column_is_named_in_a_note(read):
    assert "'supplier'" in read("name,reliability,cost,supplier\nfan,0.9,1,Acme\n").notes[0]


def test_rows_that_share_a_name_are_a_catalogue(read):
    pump, fan = read("name,part,reliability,cost\npump,a,0.9,1\nfan,,0.8,1\npump,b,0.95,2\n").subsystems
    assert [part.name for part in pump.parts] == ["a", "b"]
    assert not fan.catalogue


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name;reliability;cost\nfan;90%;1,250\n", "line 2: .*ambiguous"),
        ("name,reliability,cost\nfan,0,9,30\n", "line 2: .*decimal commas"),
        ("name,reliability,cost\nfan,0.9,1\npump,#N/A,1\n", "line 3: .*#N/A"),
        ("name,reliability,cost\nfan,0.9,1\n,0.9,1\n", "line 3: .*no name"),
        ('name,reliability,cost\n"fan,0.9,1\npump,0.9,1\n', "line 2: .*not closed"),
        ("name,cost,reliability,Cost\nfan,1,0.9,2\n", "line 1: .*twice"),
        ("thing,reliability\nfan,0.9\n", "line 1: .*`name`"),
        (b"PK\x03\x04", "workbook"),
    ],
)
def test_a_doubtful_sheet_is_refused_with_the_cause(read, content, words):
    with pytest.raises(InputError, match=f"parts.csv.* {words}"):
        read(content)
