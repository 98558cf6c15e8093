"""Follow the cells that IPython runs, to record where each answer came from and to explain mistyped answers."""

import ast
import builtins
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .receipts import digest
from .source import is_answer_call, names_in, parses, part_answered, unquoted_answer

_MOST_BEHIND = 30
_NOT_AN_ANSWER = 'This answer was not recorded: check its brackets, quotes and comma, as in hw.answer("name", 2.5).'


class Watcher:
    """`cell` is the digest of the cell that is running, and `behind` those of the earlier cells that it draws on."""

    def __init__(self) -> None:
        self.cell = ""
        self.on_slip: Callable[[str | None, Exception], None] | None = None
        self._drawn_on: set[str] = set()
        self._last_set: dict[str, tuple[str, set[str]]] = {}  # for each name: in which cell, and from which names
        self._depth = 0

    @property
    def behind(self) -> list[str]:
        return sorted(self._drawn_on - {self.cell})[:_MOST_BEHIND]

    def before_cell(self, info: Any) -> None:
        if info.store_history or not self._depth:  # a magic such as %%capture runs a cell within the cell
            self.cell, self._drawn_on, self._depth = digest(info.raw_cell), set(), 0
        self._depth += 1

    def after_cell(self, result: Any) -> None:
        self._depth = max(self._depth - 1, 0)

    def visit(self, tree: ast.AST) -> ast.AST:
        """IPython passes each cell through here, just before it runs."""
        if isinstance(tree, ast.Module):
            for statement in tree.body:
                changed, read = names_in(statement)
                self._drawn_on |= self._cells_behind(read)
                self._last_set.update(dict.fromkeys(changed, (self.cell, read)))
            tree.body = list(map(_guarded, tree.body))
        return tree

    def _cells_behind(self, names: set[str]) -> set[str]:
        found: set[str] = set()
        while names := (names & self._last_set.keys()) - found:
            found |= names
            names = {source for name in names for source in self._last_set[name][1]}
        return {self._last_set[name][0] for name in found}

    @contextmanager
    def guard(self, part_id: str | None) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if not self.on_slip:
                raise
            self.on_slip(part_id, error)


def _guarded(statement: ast.stmt) -> ast.stmt:
    """Put a guard around a call of `hw.answer`, since an error in its arguments comes before the method starts."""
    if not (isinstance(statement, ast.Expr) and isinstance(call := statement.value, ast.Call) and is_answer_call(call)):
        return statement
    guard = ast.parse(f"get_ipython().homework_watcher.guard({part_answered(call)!r})", mode="eval").body
    return ast.copy_location(ast.With([ast.withitem(guard)], [statement]), statement)


def mend_answer_lines(lines: list[str]) -> list[str]:
    """If a cell's only syntax errors are in its `hw.answer` lines, mend those or say what is wrong with them."""
    if not any(line.startswith("hw.answer(") for line in lines) or parses("".join(lines)):
        return lines
    mended = list(map(_mended, lines))
    return mended if parses("".join(mended)) else lines


def _mended(line: str) -> str:
    if typed := unquoted_answer(line):  # the grader, too, reads `hw.answer("wait", 5 min)` as if it had quotes
        return "hw.answer({!r}, {!r})\n".format(*typed)
    return f"print({_NOT_AN_ANSWER!r})\n" if line.startswith("hw.answer(") and not parses(line) else line


def watch() -> Watcher:
    """The kernel's one watcher. Outside IPython there are no cells, and it sees nothing."""
    shell = getattr(builtins, "get_ipython", lambda: None)()
    if shell is None:
        return Watcher()
    if not hasattr(shell, "homework_watcher"):
        shell.homework_watcher = watcher = Watcher()
        shell.events.register("pre_run_cell", watcher.before_cell)
        shell.events.register("post_run_cell", watcher.after_cell)
        shell.ast_transformers.append(watcher)
        shell.input_transformers_post.append(mend_answer_lines)
        # A formula without its quotes, such as 2(m + 4), gets our own message in place of Python's warning.
        warnings.filterwarnings("ignore", ".* is not callable; perhaps you missed a comma", SyntaxWarning)
    return shell.homework_watcher


def show_at_once(output: object) -> None:
    """Display it now. IPython shows a returned value only from a cell's last line, with no semicolon."""
    if hasattr(builtins, "get_ipython"):
        from IPython.display import display

        display(output)
    else:
        print(output)
