"""The program that runs a student's statements. It stands alone, and knows no answer.

It reads one job from standard input, and reports in lines of JSON. The student's code shares this
process and can send any report it likes, but a report is only ever an answer to be marked.
"""

import ast
import builtins
import contextlib
import json
import os
import sys
import warnings
from typing import Any, TextIO

if __package__:
    from ..answers import plain_values
else:  # in a sandbox, a copy lies beside this file
    sys.path.append(os.path.dirname(__file__))
    plain_values = __import__("plain_values")
plain = plain_values.plain


def confine(job: dict[str, Any]) -> None:
    if sys.platform == "win32":
        return
    import resource

    for name, limit in job["limits"].items():
        with contextlib.suppress(ValueError, OSError):  # macOS refuses some; the supervisor watches too
            resource.setrlimit(getattr(resource, name), (limit, limit))
    if job["landlock"]:
        from py_landlock import AccessFs, Landlock

        rules = Landlock(strict=False).allow_read_write(os.getcwd())
        rules.add_path_rule(os.devnull, access=AccessFs.READ_FILE | AccessFs.WRITE_FILE)
        rules.add_path_rule(*job["landlock"]["list"], access=AccessFs.READ_DIR)
        for path in job["landlock"]["read"]:
            rules.add_path_rule(path, access=AccessFs.READ_FILE)
        rules.apply()
        drop_capabilities()


def drop_capabilities() -> None:
    """Otherwise root could raise its limits again."""
    import ctypes

    version_3_for_this_process = (ctypes.c_uint32 * 2)(0x20080522, 0)
    if ctypes.CDLL(None).capset(version_3_for_this_process, (ctypes.c_uint32 * 6)()):
        raise OSError("could not drop capabilities")


class Ignore:
    """Stands in for IPython, so that magics and `display` do nothing."""

    def __getattr__(self, name: str) -> "Ignore":
        return self

    def __call__(self, *args: Any, **kwargs: Any) -> "Ignore":
        return self


class AnswerReporter(Ignore):
    """Stands in for the notebook's `hw`. With `cases` it reports only functions; without, all other answers."""

    def __init__(self, report: TextIO, cases: dict[str, list[list[Any]]] | None) -> None:
        self.report, self.cases = report, cases

    def send(self, *message: Any) -> None:
        self.report.write(json.dumps(message) + "\n")
        self.report.flush()

    def answer(self, part_id: str, value: Any = None, *extra: Any) -> None:
        if self.cases is None:
            self.send("answer", part_id, plain([value, *extra] if extra else value), "")
        elif part_id in self.cases:
            self.try_cases(part_id, value)

    def try_cases(self, part_id: str, function: Any) -> None:
        if not callable(function):
            return self.send("answer", part_id, None if plain(function) is None else "not a function", "")
        results, failure = plain_values.try_cases(function, self.cases[part_id] if self.cases else [])
        self.send("answer", part_id, results, "" if failure is None else type(failure).__name__)
        if isinstance(failure, NameError):
            raise failure  # a helper may be defined further down


Sheet = AnswerReporter  # its name in the first release


def run(source: str, variables: dict[str, Any]) -> None:
    """As in IPython, a statement may `await`."""
    code = compile(source, "<cell>", "exec", flags=ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    if coroutine := eval(code, variables):
        import asyncio

        asyncio.run(coroutine)


def main() -> None:
    job = json.load(sys.stdin)
    sys.path[:] = job["path"]
    report = os.fdopen(os.dup(1), "w", encoding="ascii")
    confine(job)
    for stream in (0, 1, 2):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    warnings.simplefilter("ignore")
    if job["cases"] is not None:
        sys.modules["mg1edu"] = None  # type: ignore[assignment]  # blocks the import; a sandbox also hides the files

    sheet = AnswerReporter(report, job["cases"])
    notebook = sys.modules["__main__"] = type(sys)("__main__")
    vars(builtins).update(hw=sheet, get_ipython=Ignore(), display=Ignore())
    sheet.send("ready")
    waiting = job["statements"]
    # A statement that raises NameError is tried again at the end, in case the cells were run out of order.
    for _ in range(3):
        again = []
        for index, source in waiting:
            sheet.send("start", index)
            try:
                run(source, vars(notebook))
            except BaseException as error:
                sheet.send("error", type(error).__name__, str(error)[:200])
                if isinstance(error, NameError):
                    again.append((index, source))
        waiting = again if len(again) < len(waiting) else []
    sheet.send("done")
    os._exit(0)  # without waiting for the student's threads


if __name__ == "__main__":
    main()
