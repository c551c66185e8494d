"""The one place where text files are decoded, and where they are written."""

import codecs
import errno
import os
import re
from contextlib import suppress
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.files.guard import refuse_input, will_read

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How the containers of workbooks begin."""
MOST_LINKS = 40
"""Followed from one path, as Linux does."""


def read_bytes(path: Path, size: int = limits.FILE_BYTES) -> bytes:
    will_read(path)
    try:
        with path.open("rb") as stream:
            data = stream.read(size + 1)
    except (OSError, ValueError) as error:
        remedy = "Close it if another program has it open." if isinstance(error, PermissionError) else "Check the path."
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}. {remedy}") from None
    if len(data) > size:
        raise InputError(f"{path} is over the limit of {size:,} bytes. Remove what is not needed.")
    return data


def read_text(path: Path, notes: list[str], size: int = limits.FILE_BYTES) -> str:
    """Decode a file however it was saved, with plain line ends. A guess at its code page is added to `notes`."""
    return decoded(read_bytes(path, size), path, notes)


def decoded(data: bytes, path: Path, notes: list[str]) -> str:
    if data.startswith((ZIP, OLE)):
        raise InputError(f"{path} is a workbook or an archive, not text. Check the path.")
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
    """A reader finds either the old file or the whole new one. A file that the command has read is refused."""
    refuse_input(path)
    data = content.encode() if isinstance(content, str) else content
    try:
        if overwrite and (descriptor := _descriptor(path)) is not None:
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif overwrite and path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
        else:
            _replace(path, data, overwrite)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. {_remedy(error)}") from None


def _remedy(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "Make room, or choose another path."
    if isinstance(error, PermissionError):  # Windows refuses a file that Excel has open
        return "Close it if another program has it open, or choose another path."
    return "Choose another path."


def _replace(path: Path, data: bytes, overwrite: bool) -> None:
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{target.name[:50]}.{os.getpid()}.tmp"
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with scratch.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if not overwrite:
            path.touch(exist_ok=False)
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def _descriptor(path: Path) -> int | None:
    """The open stream that a path such as /dev/stdout stands for. To reopen it would erase a redirected log."""
    link = path
    for _ in range(MOST_LINKS):
        if link.name.isdecimal() and os.path.realpath(link.parent) == os.path.realpath("/dev/fd"):
            return int(link.name)
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    for descriptor in (1, 2):
        with suppress(OSError):
            if (found := path.stat()).st_ino and os.path.samestat(found, os.fstat(descriptor)):
                return descriptor
    return None
