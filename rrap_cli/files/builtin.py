"""Where the shipped problems and their baselines are: inside an installed wheel, or at the top of a checkout."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
INSTALLED = (_PACKAGE / "data").is_dir()
_DATA = _PACKAGE / "data" if INSTALLED else _PACKAGE.parent

CONFIGS, BASELINES = _DATA / "configs", _DATA / "results"
STARTER = CONFIGS / "examples" / "coolant-loop.yaml"
"""What `rrap init` writes. The built-in `starter` is release 1.0.0's, and stays so that its campaigns resume."""
FAMILIES = {
    "redundancy": ("luus15", "ha-kuo-bridge", "prasad-kuo*"),
    "continuous": ("pharmaceutical", "series20"),
    "catalogues": ("fyffe*", "coit-smith1996", "berman-ashrafi", "cao2013"),
    "strategies": ("coit-liu2000", "coit2001", "coit2003"),
    "multistate": ("lev*",),
}
"""The problems of the literature, by what is chosen in them."""
_LITERATURE = {name: [f"literature/{stem}" for stem in stems] for name, stems in FAMILIES.items()}
GROUPS = {
    "all": ["*"],
    **_LITERATURE,
    "literature": [pattern for patterns in _LITERATURE.values() for pattern in patterns],
    **{folder: [f"{folder}/*"] for folder in ("examples", "standby", "plants")},
}
"""Names that stand for several problems, and the patterns of their files."""


@cache
def builtin_problems() -> Mapping[str, Path]:
    """In the order of the groups."""
    return {path.stem: path for group in GROUPS for path in _files(group)}


def problem_groups() -> dict[str, list[str]]:
    return {group: [path.stem for path in _files(group)] for group in GROUPS}


def group_named(name: str) -> list[str]:
    """Its problems, if it is a group. But for `all`, the user's own file or folder of problems comes first."""
    group, path = problem_groups().get(name.lower(), []), Path(name)
    if not group or name.lower() == "all":
        return group
    own = path.is_file() or any(file.suffix.lower() in (".yaml", ".yml") for file in path.glob("*"))
    return [] if own else group


def as_builtin(name: str) -> str:
    """A typed name, spelt as the built-in ones are."""
    return name.lower().replace("_", "-")


def paper_problems() -> list[str]:
    return problem_groups()["all"]


@cache
def _files(group: str) -> tuple[Path, ...]:
    found = (sorted(CONFIGS.glob(f"{pattern}.yaml"), key=lambda path: path.stem) for pattern in GROUPS[group])
    return tuple(path for paths in found for path in paths)
