"""Write the 204 networks of Feng, Chen, Che and Chu (doi 10.1287/ijoc.2024.0842) as problem files.

Their data is at github.com/INFORMSJoC/2024.0842. An instance is a file of numbers: how many resources, subsystems and
parts there are, then the limits, then the parts' reliabilities and their use of each resource, with a row for each
subsystem. It serves every structure of its size.
"""

from collections.abc import Iterator
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase
from typing import Any

import click
import yaml

from rrap_cli import InputError
from rrap_cli.files.text import read_text, write_atomically

STRUCTURES = {
    1: "AB CD ADE BCE",
    2: "AB BE CD DE",
    3: "AB CE DE AEF BCF BDF",
    4: "AB AFG CDF CEF BCDG BCEG",
    5: "BG ACG ADF BEF ACEF ADEG BCDF",
    6: "ACG ADH BEH ACFH ADFG BEFG BCDEG",
    7: "AF BG CH ADG BDF BEH CEG ADEH CDEF",
    8: "ADH BEH BFI ACEH ACFI ADGI BCDH BEGI BFGH ACEGI ACFGH ADEFI BCDGI",
    9: "CDGJ CDHJ CDIJ EFGJ EFHJ EFIJ ABDGJ ABDHJ ABDIJ",
    11: "BFL ACFL ADGK BEGK ACEGK ADEFL ADHIK ADHJL BCDGK BEHIK BEHJL BFIJK ACEHIK ACEHJL ACFIJK ADGIJL BCDHIK "
    "BCDHJL BEGIJL BFGHJK ACEGIJL ACFGHJK ADEFIJK BCDGIJL",
    12: "AFK AFJL BCIL ADEIL BCGHK BCIJK ADEGHK ADEIJK AFGHIL BCDEFK BCGHJL ADEGHJL BCDEFJL",
}
"""The minimal paths of each, by its number in the source. A is the first subsystem."""
INSTANCES = ("H_2_4_Gamma_0_1.0/*.txt", "H_5_6_Gamma_0_1.0/*.txt")
LEFT_OUT = ("_ns12_nh5_", "_ns12_nh6_")
"""Instances in those folders that are not among the 204."""
RESOURCES = ("cost", "weight")


def problems(instance: Path) -> Iterator[dict[str, Any]]:
    try:
        numbers = list(map(float, read_text(instance, []).split()))
        resources, size, parts = map(int, numbers[:3])
    except (ValueError, OverflowError):
        resources = size = parts = 0
    if resources != len(RESOURCES) or not 0 < parts <= 26 or len(numbers) != 5 + 3 * size * parts:
        raise InputError(f"{instance} is no instance with two resources. Take it from the repository as it is.")
    tables = {key: numbers[5 + at * size * parts :] for at, key in enumerate(("reliability", *RESOURCES))}
    subsystems = [
        {
            "name": row + 1,
            "parts": [
                {"name": name, **{key: table[row * parts + at] for key, table in tables.items()}}
                for at, name in enumerate(ascii_lowercase[:parts])
            ],
        }
        for row in range(size)
    ]
    for number, letters in STRUCTURES.items():
        paths = [[ascii_uppercase.index(letter) + 1 for letter in path] for path in letters.split()]
        if max(map(max, paths)) == size:
            yield {
                "format": 1,
                "name": f"s{number}_{instance.stem.removeprefix('rrap_')}",
                "source": "Feng, Chen, Che and Chu, doi 10.1287/ijoc.2024.0842",
                "structure": {"paths": paths},
                "defaults": {"mixing": True},
                "subsystems": subsystems,
                "resources": {name: {"limit": limit} for name, limit in zip(RESOURCES, numbers[3:5])},
                "cases": {"reliability": {"maximize": "reliability"}},
            }


@click.command()
@click.argument("repository", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
def main(repository: Path, folder: Path) -> None:
    """Write the networks in a copy of INFORMSJoC/2024.0842 into FOLDER."""
    data = repository / "data" if (repository / "data").is_dir() else repository
    instances = [path for pattern in INSTANCES for path in sorted(data.glob(pattern))]
    try:
        found = [each for path in instances if not any(map(path.name.count, LEFT_OUT)) for each in problems(path)]
        if not found:
            raise InputError(f"{repository} holds no data/{INSTANCES[0]}. Name a copy of INFORMSJoC/2024.0842.")
        for problem in found:
            text = yaml.safe_dump(problem, sort_keys=False, default_flow_style=None, width=120)
            write_atomically(folder / f"{problem['name']}.yaml", text)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    click.echo(f"Wrote {len(found)} problems. Time them with: python -m benchmarks {folder} --only folders")


if __name__ == "__main__":
    main()
