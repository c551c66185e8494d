"""Which cases `--case` asks for."""

from collections.abc import Collection, Iterable

ALL = "all"


def cases_named(present: Collection[str], wanted: Iterable[str]) -> list[str]:
    """Each once. `all` stands for those present, unless one has that name. Unknown names are left to the caller."""
    named = (present if name.lower() == ALL and name not in present else [name] for name in wanted)
    return list(dict.fromkeys(name for names in named for name in names))
