"""Where the shipped problems and their baselines are: inside an installed wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
INSTALLED = (_PACKAGE / "data").is_dir()
_DATA = _PACKAGE / "data" if INSTALLED else _PACKAGE.parent

CONFIGS, BASELINES = _DATA / "configs", _DATA / "results"
STARTER = CONFIGS / "examples" / "coolant-loop.yaml"
"""What `rrap init` writes. The built-in `starter` is release 1.0.0's, and stays so that its campaigns resume."""
GROUPS = {"all": CONFIGS, "standby": CONFIGS / "standby", "plants": CONFIGS / "plants"}
"""Names that stand for several problems, and the folder of each."""


def builtin_problems() -> dict[str, Path]:
    """The paper's problems first, then the literature's, the examples and the other groups."""
    folders = dict.fromkeys([CONFIGS, CONFIGS / "literature", CONFIGS / "examples", *GROUPS.values()])
    return {path.stem: path for folder in folders for path in _files(folder)}


def problem_groups() -> dict[str, list[str]]:
    return {name: [path.stem for path in _files(folder)] for name, folder in GROUPS.items()}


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


def _files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.yaml"), key=lambda path: path.stem)
