"""Run a reader's code in the page's Python, which has only the standard library. `program-worker.js` calls `attempt`.

The worker restores or replaces the whole interpreter after each attempt, so this code need not undo its changes.
"""

import ast
import builtins
import json
import linecache
import random
import sys
import traceback
import warnings
from collections.abc import Callable
from types import ModuleType
from typing import Any

from .trial import Trial, Verdict, call_text, result_text, run_cases

_FILE = "your code"
_MOST_FRAMES = 4
_PURE_MODULES = {"bisect", "cmath", "collections", "copy", "dataclasses", "decimal", "fractions", "functools", "heapq"}
_PURE_MODULES |= {"itertools", "math", "operator", "random", "statistics", "time", "typing"}
_IMPURE_NAMES = {"__builtins__", "__import__", "breakpoint", "eval", "exec", "exit", "help", "open", "quit"}


def attempt(code: str, trial_text: str, marked: bool, announce: Callable[[str], None]) -> str:
    """Run `code`, then its function: on every case if it is to be `marked`, and else on the example alone.

    `announce` is told of each call before it is made. The JSON result holds a verdict; and, after an error,
    a `traceback` and perhaps a `cause`, which `program.js` explains to the reader.
    """
    only_computed = _only_computes(code)
    verdict, error = _run(code, Trial.read(trial_text), marked, announce)
    _flush()
    fault = {} if error is None else {"traceback": _short_traceback(error), "cause": _cause(error)}
    return json.dumps(verdict._asdict() | fault | {"onlyComputed": only_computed})


def _only_computes(code: str) -> bool:
    """Whether the code clearly touches only Python's memory (no files, say), so that the interpreter can be reused."""
    try:
        with warnings.catch_warnings(action="ignore"):
            nodes = list(ast.walk(ast.parse(code)))
    except Exception:
        return True  # it will not run at all
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)}
    return modules <= _PURE_MODULES and _IMPURE_NAMES.isdisjoint(n.id for n in nodes if isinstance(n, ast.Name))


def _run(
    code: str, trial: Trial, marked: bool, announce: Callable[[str], None]
) -> tuple[Verdict, BaseException | None]:
    module = ModuleType("__main__")
    sys.modules["__main__"] = module
    builtins.input = _no_input
    random.seed()  # or every attempt would draw the same numbers
    linecache.cache[_FILE] = (len(code), None, [f"{line}\n" for line in code.split("\n")], _FILE)

    def announced(*arguments: Any) -> Any:
        _flush()
        announce(call_text(trial.name, arguments))
        return function(*arguments)

    try:
        try:
            exec(compile(code, _FILE, "exec"), vars(module))
        except SystemExit:  # a script may well end so, as with unittest.main(), and leave a function to mark
            if trial.name not in vars(module):
                raise
        function = vars(module).get(trial.name, ...)
        if not callable(function):
            remark = f"Keep the starter's first line: there is no function called {trial.name}."
            return Verdict("malformed", remark=remark), None
        results, error = run_cases(announced, trial.cases if marked else trial.cases[:1])
        if marked or error is not None:
            return trial.judge(results, error), error
        remark = f"{call_text(trial.name, trial.cases[0])} gave {result_text(results[0])}."
        return Verdict("unanswered", remark=remark), None
    except SyntaxError as error:
        return Verdict("malformed", "Python cannot read your code."), error
    except BaseException as error:
        return Verdict("malformed", "Your code stopped with an error."), error


def _no_input(prompt: object = "") -> str:
    raise EOFError("there is no keyboard to read from")


def _flush() -> None:
    for stream in (sys.__stdout__, sys.__stderr__):
        if stream and not stream.closed:
            stream.flush()


def _cause(error: BaseException) -> str | None:
    match error:
        case ModuleNotFoundError(name=str(name)) if name.partition(".")[0] not in sys.stdlib_module_names:
            return "package"
        case MemoryError():
            return "memory"
        case OverflowError() if "index-sized" in str(error) or "ssize_t" in str(error):  # a length beyond 32 bits
            return "memory"
        case RecursionError():
            return "recursion"
        case EOFError():
            return "input"
        case SystemExit():
            return "exit"
    return None


def _short_traceback(error: BaseException) -> str:
    """The last few of the reader's own lines, and the error."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == _FILE]
    places = [
        f"Line {frame.lineno}{'' if frame.name == '<module>' else f', in {frame.name}'}\n    {frame.line:.200}\n"
        for frame in frames
    ]
    places = list(dict.fromkeys(reversed(places)))[:_MOST_FRAMES][::-1]  # a recursion repeats its lines
    error.__notes__ = []  # Pyodide's notes say how to download a package
    ending = traceback.TracebackException.from_exception(error).format_exception_only()
    return "".join([*places, *ending]).replace(f'  File "{_FILE}", line', "Line")[:2000].rstrip()
