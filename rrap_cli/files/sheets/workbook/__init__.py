"""Workbooks, told apart by their content.

Each kind has a module, which finds the values and the styles. What those mean is for `cells` and `formats` to say.
"""

import io
import warnings
import zipfile
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files import safe_xml
from rrap_cli.files.sheets.grid import Grid
from rrap_cli.files.sheets.workbook.book import Book
from rrap_cli.files.text import OLE

CELL_TAGS = {"row", "c", "v", "f", "is", "t", "si"}
OTHER_TAG_WEIGHT = 5
"""openpyxl builds a large object for a style or any other element of an .xlsx file, so each counts as so many."""


def read_workbook(data: bytes, path: Path) -> list[Grid]:
    book = Book(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about features that the libraries would lose on saving
            _fill(book, data)
    except InputError:
        raise
    except Exception as error:  # the libraries raise nearly every kind on a damaged file
        raise InputError(
            f"{path}: cannot read this workbook ({quoted(str(error) or type(error).__name__)}). It may be damaged. "
            "Open it in a spreadsheet, and save it again as .xlsx or CSV."
        ) from None
    return book.grids


def _fill(book: Book, data: bytes) -> None:
    if data.startswith(OLE):
        from rrap_cli.files.sheets.workbook import xls

        return xls.read(data, book)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_archive(archive, book.path)
        names = archive.namelist()
        if "content.xml" in names:
            from rrap_cli.files.sheets.workbook import ods

            return ods.read(archive, book)
        if "[Content_Types].xml" in names and "xl/workbook.bin" not in names:
            from rrap_cli.files.sheets.workbook import xlsx

            return xlsx.read(archive, book)
    raise InputError(f"{book.path}: this is no .xlsx, .xls or .ods workbook. Save it as one of those, or as CSV.")


def _check_archive(archive: zipfile.ZipFile, path: Path) -> None:
    """Before a library sees it: bound what it unpacks to, and refuse XML entities in any member."""
    members = archive.infolist()
    remedy = "Copy the parts list into a workbook of its own."
    if len(members) > limits.WORKBOOK_FILES:
        raise InputError(f"{path}: this workbook packs over {limits.WORKBOOK_FILES:,} files, the limit. {remedy}")
    if sum(member.file_size for member in members) > limits.WORKBOOK_BYTES:
        raise InputError(
            f"{path}: unpacked, this workbook is over the limit of {limits.WORKBOOK_BYTES:,} bytes. {remedy}"
        )
    tags, weight = 0, 1 if "content.xml" in archive.namelist() else OTHER_TAG_WEIGHT

    def count(tag: str, *_: object) -> None:
        nonlocal tags
        if (tags := tags + (1 if tag in CELL_TAGS else weight)) > limits.WORKBOOK_TAGS:
            raise InputError(
                f"{path}: this workbook is over the limit of {limits.WORKBOOK_TAGS:,} XML elements. {remedy}"
            )

    for member in members:
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("no spreadsheet packs its files this way")
        with archive.open(member) as stream:
            content = stream.read(member.file_size)
        try:
            safe_xml.scan(content, f"{path}, {member.filename}", count)
        except safe_xml.Malformed as error:
            if member.filename.endswith((".xml", ".rels")) and content:
                raise ValueError(f"{member.filename} is damaged or has a password") from error
