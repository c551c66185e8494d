"""Find a solver function by the name that a user typed. Problem files never reach this module."""

import ast
import hashlib
import importlib
import importlib.util
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import reduce
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from rrap_cli.errors import InputError, quoted, unknown

GROUP = "rrap.solvers"
BUILT_IN = {
    "de": "rrap_cli.solvers.heuristic.baselines:differential_evolution",
    "dual-annealing": "rrap_cli.solvers.heuristic.baselines:dual_annealing",
}


@dataclass(frozen=True)
class Plugin:
    """A user's own code travels with it in `sources`, by path from `folder`, so that another machine can run it."""

    name: str
    module: str
    function: str
    folder: str = ""
    sources: dict[str, bytes] = field(default_factory=dict)
    file: str = ""

    @property
    def digest(self) -> str:
        """Changes when the function, or the user's code behind it, does."""
        code = (self.module, self.function, sorted(self.sources.items()))
        return hashlib.sha256(repr(code).encode()).hexdigest()[:16]

    @contextmanager
    def loaded(self) -> Iterator[Callable[..., Any]]:
        """From the user's folder if its files are there and unchanged, else from a temporary copy."""
        with ExitStack() as stack:
            folder = Path(self.folder)
            if not all(_holds(folder / name, source) for name, source in self.sources.items()):
                folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
                for name, source in self.sources.items():
                    (folder / name).parent.mkdir(parents=True, exist_ok=True)
                    (folder / name).write_bytes(source)
            if self.sources:
                sys.path.insert(0, str(folder))
                stack.callback(sys.path.remove, str(folder))
            module = self._run_file(folder / self.file) if self.file else importlib.import_module(self.module)
            try:
                function = reduce(getattr, self.function.split("."), module)
            except AttributeError:
                own = [
                    name for name, item in vars(module).items() if getattr(item, "__module__", "") == module.__name__
                ]
                raise InputError(unknown("function", self.function, own)) from None
            if not callable(function):
                raise InputError(f"{quoted(self.function)} is not a function. Write `def {self.function}(task, rng):`.")
            yield function

    def describe(self, error: BaseException) -> str:
        """An error in one line, with the last place in the user's own code that it passed."""
        text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        files = {Path(name).name for name in self.sources}
        own = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).name in files]
        return text[:500] + (f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else "")

    def _run_file(self, path: Path) -> Any:
        # Under a name of its own, so that a file called random.py does not replace the standard module.
        spec = importlib.util.spec_from_loader(f"rrap_plugin_{path.stem}", None, origin=str(path))
        assert spec is not None
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        module.__file__ = str(path)
        exec(compile(self.sources[self.file], path, "exec"), vars(module))
        return module


def solver_names() -> list[str]:
    return list(dict.fromkeys(["exact", *BUILT_IN, *(point.name for point in entry_points(group=GROUP))]))


def find_plugin(text: str) -> Plugin:
    """From a built-in name, an entry point, `file.py:function` or `module:function`, each perhaps after `LABEL=`."""
    label, _, spec = (
        text.partition("=") if "=" in text and not Path(text.rpartition(":")[0]).is_file() else ("", "", text)
    )
    if spec.replace("_", "-") in BUILT_IN:
        spec = spec.replace("_", "-")
        return Plugin(label or spec, *BUILT_IN[spec].split(":"))  # type: ignore[arg-type]
    if ":" not in spec:
        if spec.endswith(".py"):
            raise InputError(f"the solver {quoted(spec)} needs the name of its function, as in {spec}:solve.")
        for point in entry_points(group=GROUP, name=spec):
            return Plugin(label or spec, point.module, point.attr)
        raise InputError(unknown("solver", spec, solver_names()) + " Or name a function, as in my_ga.py:solve.")
    place, _, function = spec.rpartition(":")
    if not place.endswith(".py"):
        if not all(word.isidentifier() for word in place.split(".")):
            raise InputError(f"cannot read the solver {quoted(spec)}. Write file.py:function or module:function.")
        return Plugin(label or spec, place, function, str(Path.cwd()), _local_sources(Path.cwd(), _files_of(place)))
    if not (path := Path(place)).is_file():
        raise InputError(f"there is no solver file {quoted(place)}. Check the path.")
    folder = path.absolute().parent
    return Plugin(
        label or f"{path.name}:{function}",
        path.stem,
        function,
        str(folder),
        _local_sources(folder, [path.name]),
        path.name,
    )


def named_after(function: Callable[..., Any]) -> Plugin:
    """Only to name a function that is already loaded, in results and errors."""
    name = getattr(function, "__name__", type(function).__name__)
    return Plugin(name, "", name)


def _holds(path: Path, source: bytes) -> bool:
    return path.is_file() and path.read_bytes() == source


def _files_of(module: str) -> list[str]:
    words = module.split(".")
    packages = ["/".join(words[: end + 1]) for end in range(len(words))]
    return [f"{package}{ending}" for package in packages for ending in (".py", "/__init__.py")]


def _local_sources(folder: Path, names: list[str]) -> dict[str, bytes]:
    """These files, and those in the same folder that they import, but for rrap itself."""
    sources: dict[str, bytes] = {}
    while names:
        if (name := names.pop()) in sources or name.startswith("rrap_cli/") or not (folder / name).is_file():
            continue
        try:
            sources[name] = (folder / name).read_bytes()
            tree = ast.parse(sources[name], name)
        except (OSError, SyntaxError, ValueError) as error:
            raise InputError(f"cannot load the solver file {name}: {error}. Correct it and run again.") from None
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                level, parent = getattr(node, "level", 0), getattr(node, "module", None)
                package = [*(name.split("/")[:-level] if level else []), *([parent] if parent else [])]
                names += [file for alias in node.names for file in _files_of(".".join([*package, alias.name]))]
    return sources
