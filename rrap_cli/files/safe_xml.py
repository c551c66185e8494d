"""XML with entities and outside references off. Expat fetches nothing itself, and no handler here does."""

import re
from collections.abc import Callable
from xml.parsers import expat

from rrap_cli import limits
from rrap_cli.errors import InputError

ENTITY = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)[A-Za-z_:\x80-\xff][\w.:\x80-\xff-]*;")


class Malformed(InputError):
    """The data is not XML at all, or not well-formed."""


def scan(
    data: bytes,
    file: str,
    start: Callable[[str, dict[str, str], int], None],
    end: Callable[[], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Call `start(tag, attributes, line)` for each element, with the tag's prefix taken off."""
    parser = expat.ParserCreate()
    depth = 0

    def refusal(message: str) -> InputError:
        return InputError(f"{file}, line {parser.CurrentLineNumber}: {message}")

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > limits.NESTING:
            raise refusal(f"the nesting is over the limit of {limits.NESTING} levels. Flatten it.")
        start(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)

    def closed(_: str) -> None:
        nonlocal depth
        depth -= 1
        if end:
            end()

    def doctype(_: str, system: str | None, __: str | None, has_declarations: bool) -> None:
        # Where a DTD outside might define an entity, expat would drop it from an attribute without a word.
        if has_declarations or (system and ENTITY.search(data.replace(b"\0", b""))):
            raise refusal("XML entities and other declarations are not read. Write them out, and remove the DOCTYPE.")

    parser.StartElementHandler, parser.EndElementHandler, parser.StartDoctypeDeclHandler = opened, closed, doctype
    parser.CharacterDataHandler = text
    try:
        parser.Parse(data, True)
    except InputError:
        raise
    except expat.ExpatError as error:
        fault = f"{expat.ErrorString(error.code)}, at column {error.offset + 1}"
        raise Malformed(f"{file}, line {error.lineno}: this is not valid XML: {fault}. Export it again.") from None
    except (LookupError, ValueError) as error:
        raise Malformed(f"{file}, line 1: cannot read this XML ({error}). Save it as UTF-8.") from None
