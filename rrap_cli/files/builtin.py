"""Where the shipped problems and their baselines are: inside an installed wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
INSTALLED = (_PACKAGE / "data").is_dir()
_DATA = _PACKAGE / "data" if INSTALLED else _PACKAGE.parent

CONFIGS, BASELINES = _DATA / "configs", _DATA / "results"
STARTER = CONFIGS / "examples" / "starter.yaml"


def builtin_problems() -> dict[str, Path]:
    """The paper's problems first, then the literature's and the examples."""
    folders = (CONFIGS, CONFIGS / "literature", CONFIGS / "examples")
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.yaml"), key=lambda path: path.stem)}


def as_builtin(name: str) -> str:
    """A typed name, spelt as the built-in ones are."""
    return name.lower().replace("_", "-")


def paper_problems() -> list[str]:
    return [name for name, path in builtin_problems().items() if path.parent == CONFIGS]
