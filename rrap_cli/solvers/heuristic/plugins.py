"""Find a solver by the name that a user typed. Problem files never reach this module."""

import hashlib
import importlib
import importlib.util
import inspect
import os
import re
import shlex
import shutil
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import numpy as np

from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.guard import will_read
from rrap_cli.solvers.heuristic.parameters import Parameters, name_with, settings_in
from rrap_cli.solvers.heuristic.program import run_program
from rrap_cli.solvers.heuristic.sources import files_of, libraries_in, local_sources
from rrap_cli.solvers.heuristic.task import Task

Search = Callable[[Task, int], Any]
"""A loaded solver, to be called with a task and a seed."""

GROUP = "rrap.solvers"
BUILT_IN = {
    "de-pbest": "rrap_cli.solvers.heuristic.baselines:current_to_pbest",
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
    parameters: Parameters = field(default_factory=dict)
    command: tuple[str, ...] = ()
    """Of a solver that is a program. It has no module or function."""

    @property
    def digest(self) -> str:
        """Changes when the function, its parameters, or the user's code behind it does."""
        code: tuple[object, ...] = (self.module, self.function, sorted(self.sources.items()))
        if self.parameters or self.command:
            code += (self.parameters, self.command)
        return hashlib.sha256(repr(code).encode()).hexdigest()[:16]

    @property
    def is_built_in(self) -> bool:
        return self.module.startswith("rrap_cli.")

    @cached_property
    def libraries(self) -> tuple[str, ...]:
        """What can be imported once for many runs. The solver's own modules are not, so each run starts them afresh."""
        if self.sources or self.command:
            return libraries_in(self.sources)
        if self.is_built_in:
            return (self.module,)
        package = self.module.partition(".")[0]
        spec = importlib.util.find_spec(package)
        if not spec or not (places := list(spec.submodule_search_locations or filter(None, [spec.origin]))):
            return ()
        return libraries_in(local_sources(Path(places[0]).parent, files_of(self.module), package))

    @contextmanager
    def loaded(self) -> Iterator[Search]:
        if self.command:
            yield lambda task, seed: run_program(self.command, self.folder, self.parameters, task, seed)
            return
        with ExitStack() as stack:
            function = self._function_in(self._import(stack))
            yield lambda task, seed: function(task, np.random.default_rng(seed), **self.parameters)

    def describe(self, error: BaseException) -> str:
        """An error in one line, with the last place in the user's own code that it passed."""
        text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        files = {Path(name).name for name in self.sources}
        own = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).name in files]
        return text[:500] + (f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else "")

    def _import(self, stack: ExitStack) -> Any:
        """From the user's folder if its files are there and unchanged, else from a temporary copy."""
        folder = Path(self.folder)
        if not all(_holds(folder / name, source) for name, source in self.sources.items()):
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            for name, source in self.sources.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(source)
        if self.sources:
            sys.path.insert(0, str(folder))
            stack.callback(sys.path.remove, str(folder))
        if not self.file:
            return importlib.import_module(self.module)
        # Its own name lets the workers of a process pool import it, but random.py must not replace the standard module.
        path = folder / self.file
        name = f"rrap_plugin_{path.stem}" if path.stem in sys.modules else path.stem
        spec = importlib.util.spec_from_loader(name, None, origin=str(path))
        assert spec is not None
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        stack.callback(sys.modules.pop, name, None)
        module.__file__ = str(path)
        exec(compile(self.sources[self.file], path, "exec"), vars(module))
        return module

    def _function_in(self, module: Any) -> Callable[..., Any]:
        try:
            function: Callable[..., Any] = reduce(getattr, self.function.split("."), module)
        except AttributeError:
            own = [name for name, item in vars(module).items() if getattr(item, "__module__", "") == module.__name__]
            raise InputError(unknown("function", self.function, own)) from None
        if not callable(function):
            raise InputError(f"{quoted(self.function)} is not a function. Write `def {self.function}(task, rng):`.")
        if self.parameters:
            _check_parameters(function, self.parameters)
        return function


def solver_names() -> list[str]:
    return list(dict.fromkeys(["exact", *BUILT_IN, *(point.name for point in entry_points(group=GROUP))]))


def find_plugins(text: str) -> list[Plugin]:
    """One for each setting of its parameters.

    The text is a built-in name, an entry point, `file.py:function` or `module:function`, perhaps after `LABEL=` and
    before `[NAME=VALUE,...]`.
    """
    text, settings = settings_in(text)
    labelled = "=" in text and not os.path.isfile(text.rpartition(":")[0])
    label, _, spec = text.partition("=") if labelled else ("", "", text)
    plugin = _find_function(label, spec)
    for name in plugin.sources:
        will_read(Path(plugin.folder, name))
    return _each_setting(plugin, bool(label), settings)


def find_plugin(text: str) -> Plugin:
    first, *others = find_plugins(text)
    if others:
        raise InputError(f"{quoted(text)} has {1 + len(others)} settings. Give one, or compare them with `rrap bench`.")
    return first


def find_programs(text: str) -> list[Plugin]:
    """From a command line, perhaps after `LABEL=` and before `[NAME=VALUE,...]`. No shell reads it."""
    text, settings = settings_in(text)
    found = re.fullmatch(r"([\w.+-]+)=(.*)", text, re.DOTALL)
    label, line = found.groups() if found else ("", text)
    try:
        words = shlex.split(line.replace("\\", "\\\\") if sys.platform == "win32" else line)
    except ValueError as error:
        raise InputError(f"cannot read the program {quoted(line)}: {error}. Check its quotes.") from None
    if not words or not shutil.which(words[0]):
        raise InputError(
            f"there is no program {quoted(words[0] if words else '')} that can be run. Give its path, as in ./search, "
            'or put its interpreter first, as in "octave-cli search.m".'
        )
    plugin = Plugin(label or line.strip(), "", "", str(Path.cwd()), command=tuple(words))
    return _each_setting(plugin, bool(label), settings)


def _each_setting(plugin: Plugin, labelled: bool, settings: list[Parameters]) -> list[Plugin]:
    """A label stands for one setting as it is. Otherwise the names tell the settings apart."""
    if labelled and len(settings) == 1:
        return [replace(plugin, parameters=settings[0])]
    return [replace(plugin, name=name_with(plugin.name, each), parameters=each) for each in settings]


def _find_function(label: str, spec: str) -> Plugin:
    if "[" in spec.rpartition(":")[2]:
        raise InputError(f"cannot read the parameters of {quoted(spec)}. Write them as in [population=30,100].")
    if spec == "exact":
        raise InputError("the solver 'exact' takes no label and no parameters. Write --solver exact.")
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
        return Plugin(label or spec, place, function, str(Path.cwd()), local_sources(Path.cwd(), files_of(place)))
    if not (path := Path(place)).is_file():
        raise InputError(f"there is no solver file {quoted(place)}. Check the path.")
    folder = path.absolute().parent
    return Plugin(
        label or f"{path.name}:{function}",
        path.stem,
        function,
        str(folder),
        local_sources(folder, [path.name]),
        path.name,
    )


def named_after(function: Callable[..., Any]) -> Plugin:
    """Only to name a function that is already loaded, in results and errors."""
    name = getattr(function, "__name__", type(function).__name__)
    return Plugin(name, "", name)


def _holds(path: Path, source: bytes) -> bool:
    return path.is_file() and path.read_bytes() == source


def _check_parameters(function: Callable[..., Any], given: Parameters) -> None:
    try:
        taken = list(inspect.signature(function).parameters.values())
    except ValueError:  # compiled code need not state its signature
        return
    names = [parameter.name for parameter in taken[2:]]
    if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in taken):
        for name in given:
            if name not in names:
                raise InputError(unknown("parameter", name, names))
