"""Read a plug-in's source for its imports: the user's own files, and the libraries that they need."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from rrap_cli.errors import InputError

STEERS_IMPORTS = re.compile(r"\bsys\.path\b|\benviron\b|\bputenv\b|\baddsitedir\b")


def files_of(module: str) -> list[str]:
    """Those that importing it may run."""
    words = module.split(".")
    packages = ["/".join(words[: end + 1]) for end in range(len(words))]
    return [f"{package}{ending}" for package in packages for ending in (".py", "/__init__.py")]


def top_name(file: str) -> str:
    return file.partition("/")[0].removesuffix(".py")


def local_sources(folder: Path, names: list[str], package: str | None = None) -> dict[str, bytes]:
    """These files, and those in the same folder that they import, but for rrap itself; perhaps of one package only."""
    sources: dict[str, bytes] = {}
    while names:
        name = names.pop()
        if name in sources or name.startswith("rrap_cli/") or package not in (None, top_name(name)):
            continue
        if (folder / name).is_file():
            try:
                sources[name] = (folder / name).read_bytes()
                tree = ast.parse(sources[name], name)
            except (OSError, SyntaxError, ValueError) as error:
                raise InputError(f"cannot load the solver file {name}: {error}. Correct it and run again.") from None
            names += [file for module in _imports(name, tree.body) for file in files_of(module)]
    return sources


def libraries_in(sources: Mapping[str, bytes]) -> tuple[str, ...]:
    """What the files import from elsewhere, also inside functions. `from a import b` gives `a.b`.

    There are none if a file sets the path or the environment as it loads, since its imports must come after that.
    """
    own, found = {top_name(name) for name in sources}, []
    for name, source in sources.items():
        statements = [node for node in ast.parse(source).body if not _is_main_guard(node)]
        at_load = [node for node in statements if not isinstance(node, ast.FunctionDef | ast.ClassDef)]
        if any(STEERS_IMPORTS.search(ast.unparse(node)) and not _only_reads(node) for node in at_load):
            return ()
        found += [module for module in _imports(name, statements) if module.partition(".")[0] not in own]
    return tuple(dict.fromkeys(found))


def _is_main_guard(node: ast.stmt) -> bool:
    return isinstance(node, ast.If) and "__main__" in ast.unparse(node.test)


def _only_reads(node: ast.stmt) -> bool:
    """As in `SIZE = int(os.environ["SIZE"])`."""
    return isinstance(node, ast.Assign) and all(isinstance(target, ast.Name) for target in node.targets)


def _imports(file: str, statements: Iterable[ast.stmt]) -> Iterator[str]:
    for node in (inner for statement in statements for inner in ast.walk(statement)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            level, parent = getattr(node, "level", 0), getattr(node, "module", None)
            package = [*(file.split("/")[:-level] if level else []), *([parent] if parent else [])]
            yield from (".".join([*package, alias.name]) for alias in node.names)
