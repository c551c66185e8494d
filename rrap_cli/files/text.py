"""The one place where text files are decoded, and where they are written."""

import codecs
import os
import re
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


def read_text(path: Path, notes: list[str], size: int = limits.FILE_BYTES) -> str:
    """Decode a file however it was saved, with plain line ends. A guess at its code page is added to `notes`."""
    try:
        with path.open("rb") as stream:
            data = stream.read(size + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}. Check the path.") from None
    if len(data) > size:
        raise InputError(f"{path} is over the limit of {size:,} bytes. Remove what is not needed.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook or an archive, not text. Save the sheet as CSV UTF-8.")
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(f"{path}, line {line}: this is not valid {encoding}. Save the file as UTF-8.") from None
        text = data.decode("cp1252", "replace")
        notes.append(
            f"{path.name} is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8."
        )
    text = re.sub(r"\r*\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a\x00")
    if found := re.search(r"[\x00-\x08\x0b\x0e-\x1f\x7f]", text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{path}, line {line}: the control character {found[0]!r} is not text. Save the file as UTF-8."
        )
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero half of each Latin character.
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4:
            return encoding
    return None


def write_atomically(path: Path, content: str | bytes, overwrite: bool = True) -> None:
    """A reader finds either the old file or the whole new one."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{target.name[:100]}.{os.getpid()}.tmp"
    try:
        if overwrite and path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with scratch.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if not overwrite:
                path.touch(exist_ok=False)
            scratch.chmod(target.stat().st_mode if target.exists() else scratch.stat().st_mode)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. Choose another path.") from None
