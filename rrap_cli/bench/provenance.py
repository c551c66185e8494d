"""What a plug-in depends on beyond its own source: the packages that it imports, and the files that it reads."""

import hashlib
import importlib.util
import os
import platform
import shutil
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import packages_distributions, version
from pathlib import Path
from typing import Any

from rrap_cli.solvers.heuristic.plugins import Plugin
from rrap_cli.solvers.heuristic.sources import top_name
from rrap_cli.version import __version__

PACKAGE = "package "
"""Starts the name of an input that is a package. Any other is the path of a file."""
CODE = (".py", ".so", ".pyd")
SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/")
RRAP_NEEDS = {"rrap_cli", "numpy", "scipy", "click", "filelock", "oxidd", "psutil", "yaml", "tabulate"}
"""Upgrading rrap may upgrade these, and that does not end a campaign."""
CLOCK_TICK = 0.02
"""Seconds by which a file's time may lag the clock."""

_AT_START = frozenset(sys.modules)


@cache
def versions() -> dict[str, str]:
    return {"rrap": __version__, "python": platform.python_version()} | {
        name: version(name) for name in ("numpy", "scipy")
    }


@cache
def import_libraries(libraries: tuple[str, ...]) -> None:
    """Also hashes them, so that a forked run need not. A fault is left for the solver's own import to meet."""
    for library in libraries:
        module, _, member = library.rpartition(".")
        with suppress(Exception, SystemExit):
            __import__(module or member, fromlist=[member] if module else [])
    for package in _imported():
        _versions_of(package)
    for package in _packages(libraries):
        package_hash(package)


def file_hash(path: Path) -> str | None:
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()[:16]
    return None


@cache
def package_hash(package: str) -> str | None:
    """Of all its code, wherever it is installed. None if it cannot be found."""
    try:
        spec = importlib.util.find_spec(package) if package.isidentifier() else None
    except (ImportError, ValueError):
        return None
    if spec and spec.submodule_search_locations:
        folders = map(Path, spec.submodule_search_locations)
        files = {
            path.relative_to(folder).as_posix(): path
            for folder in folders
            for path in folder.rglob("*")
            if path.suffix in CODE
        }
    elif spec and spec.origin and spec.has_location:
        files = {package: Path(spec.origin)}
    else:
        return None
    listing = "".join(f"{name} {file_hash(path)}\n" for name, path in sorted(files.items()))
    return hashlib.sha256(os.fsencode(listing)).hexdigest()[:16]


class Provenance:
    """Watches from now until the process ends, so it is only for a process that exists to run one solver."""

    def __init__(self, plugin: Plugin) -> None:
        self.plugin, self.began, self.folder = plugin, time.time(), Path.cwd()
        self.read: set[str] = set()
        self.written: set[str] = set()
        if plugin.command:
            program = shutil.which(plugin.command[0]) or plugin.command[0]
            self.read = {os.path.join(plugin.folder, word) for word in (program, *plugin.command[1:])}
        self.watching = not plugin.is_built_in
        sys.addaudithook(self._audit)

    def fields(self) -> dict[str, Any]:
        """A record's `versions` and `inputs`."""
        watching, self.watching = self.watching, False
        own = {top_name(name) for name in self.plugin.sources}
        imported = _imported() - own if watching else set()
        # A library's own dependencies are known by their versions, unless they have none.
        hashed = _packages([self.plugin.module, *self.plugin.libraries]) - own
        hashed |= {package for package in imported if not _versions_of(package)}
        inputs = {PACKAGE + package: package_hash(package) for package in hashed}
        inputs |= {self._name(path): file_hash(path) for path in self._settings()}
        libraries = {name: number for package in imported for name, number in _versions_of(package).items()}
        self.watching = watching
        return {
            "inputs": {name: value for name, value in sorted(inputs.items()) if value},
            "versions": versions() | dict(sorted(libraries.items())),
        }

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and self.watching and isinstance(arguments[0], str | bytes | os.PathLike):
            path, flags = os.path.abspath(os.fsdecode(arguments[0])), arguments[2]
            if flags & (os.O_WRONLY | os.O_RDWR):
                self.written.add(path)
            elif not path.endswith((*CODE, ".pyc")):
                self.read.add(path)

    def _settings(self) -> list[Path]:
        """The files that it read, but for its own output and what belongs to Python or the system."""
        found = []
        for name in self.read - self.written:
            if not name.startswith(SYSTEM) and "-info" + os.sep not in name:
                with suppress(OSError, ValueError):
                    if not self.began - CLOCK_TICK < os.stat(name).st_mtime < time.time() + CLOCK_TICK:
                        found.append(Path(os.path.normpath(name)))
        return found

    def _name(self, path: Path) -> str:
        """From the working folder where it can be, so that the campaign can be moved."""
        return (path.relative_to(self.folder) if path.is_relative_to(self.folder) else path).as_posix()


def _packages(modules: Iterable[str]) -> set[str]:
    tops = {module.partition(".")[0] for module in modules}
    return {top for top in tops - RRAP_NEEDS - sys.stdlib_module_names if top and not top.startswith("_")}


def _imported() -> set[str]:
    return _packages(sys.modules.keys() - _AT_START)


@cache
def _versions_of(package: str) -> dict[str, str]:
    return {name: version(name) for name in _distributions().get(package, ()) if name}


@cache
def _distributions() -> Mapping[str, list[str]]:
    return packages_distributions()
