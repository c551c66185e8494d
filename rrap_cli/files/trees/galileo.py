"""Recognise a fault tree in the Galileo format, which would otherwise be taken for a parts list or a problem file."""

import re
from pathlib import Path

from rrap_cli.errors import InputError

TOP_LEVEL = re.compile(rb'^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[ \t]*toplevel[ \t]+(?:"[^"\n]+"|[\w.-]+)[ \t]*;', re.M)
HEAD = 65_536


def refuse_galileo(path: Path) -> None:
    """A file that cannot be read is left to its reader."""
    try:
        if not path.is_file():  # reading a pipe would empty it
            return
        with path.open("rb") as file:
            head = file.read(HEAD).replace(b"\0", b"")
    except OSError:
        return
    if path.suffix.lower() == ".dft" or TOP_LEVEL.search(head):
        raise InputError(
            f"{path} is a fault tree in the Galileo format, which rrap does not read. Export it as Open-PSA XML, and "
            "give that to `rrap init --from`."
        )
