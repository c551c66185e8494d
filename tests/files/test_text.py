import os

import pytest

from rrap_cli import InputError
from rrap_cli.files.text import write_atomically


def test_a_failed_write_leaves_the_old_file(write, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = write("out.txt", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        write_atomically(path, "new")
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]
