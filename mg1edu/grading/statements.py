"""Split a notebook's code into statements, and tell without running them what each answers and depends on."""

import ast
import operator
import re
import threading
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from ..homework.portable.source import is_answer_call, names_in, part_answered, unquoted_answer

ANY_NAME = "*"
"""Stands in `Statement.sets` when any name may be set, as by `%run` or `from math import *`."""

_SET_NO_NAME = "matplotlib|pip|conda|config|load_ext|autoreload|pinfo2?|pwd|ls|whos?|precision|timeit|bash|writefile"
_HARMLESS_MAGIC = re.compile(rf"get_ipython\(\)\.(system\(|run_(line|cell)_magic\('({_SET_NO_NAME})')")
# Limits for one cell. The time that IPython takes to parse it grows with the square of either number.
_MOST_MAGICS, _LONGEST_LINE = 50, 2000
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}
_parsing = threading.Lock()  # neither ast.parse nor the warning filters are safe across threads


@dataclass
class Statement:
    """A top-level statement. `parts` are the ids that it gives to `hw.answer`; None stands for one that is computed.

    `mentions` are its other short strings, which may reach `hw.answer` by way of a helper or a loop.
    `sets` are the names that it may change, and `reads` those that it uses. If `is_magic`, only IPython can run it.
    """

    cell: int
    source: str
    parts: list[str | None] = field(default_factory=list)
    is_literal: bool = False
    literal: Any = None
    syntax_error: str = ""
    imports: set[str] = field(default_factory=set)
    mentions: set[str] = field(default_factory=set)
    sets: set[str] = field(default_factory=set)
    reads: set[str] = field(default_factory=set)
    is_magic: bool = False

    def may_answer(self, part_id: str) -> bool:
        return part_id in self.parts or None in self.parts or part_id in self.mentions


def split_cells(sources: Iterable[tuple[int, str]]) -> list[Statement]:
    with _parsing, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        unwritten: set[str] = set()  # the functions whose body is still the starter's `...`
        statements = []
        for cell, source in sources:
            for statement, node in _split(cell, source):
                unwritten -= unwritten if ANY_NAME in statement.sets else statement.sets
                if isinstance(node, ast.FunctionDef) and all(map(_does_nothing, node.body)):
                    unwritten.add(node.name)
                elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call) and is_answer_call(node.value):
                    statement.is_literal, statement.literal = _literal(node.value, unwritten)
                statements.append(statement)
    if not any(None in statement.parts for statement in statements):  # no id is computed, so mentions cannot matter
        for statement in statements:
            statement.mentions.clear()
    return statements


def drawn_on(statements: list[Statement], start: int) -> set[int]:
    """The indices of a statement and of all those that may have set a name that it needs."""
    setters: dict[str, list[int]] = {}
    for index, statement in enumerate(statements):
        for name in statement.sets:
            setters.setdefault(name, []).append(index)
    found, waiting = {start}, [start]
    while waiting:
        reads = statements[waiting.pop()].reads
        fresh = {index for name in (*reads, ANY_NAME) if reads for index in setters.pop(name, [])} - found
        found |= fresh
        waiting += fresh
    return found


def _split(cell: int, source: str) -> list[tuple[Statement, ast.stmt | None]]:
    """A cell's statements. A block that does not parse is set aside, so that the rest of the cell still counts."""
    source = re.sub(r"\A\s*%%(time|timeit|capture)\b.*", "", source)
    if "%time " in source:
        source = re.sub(r"^([ \t]*(?:\w[\w, ]{0,80}= ?)?)%time +", r"\1", source, flags=re.M)
    lines = re.sub(r"\A\s*\n", "", source).split("\n")  # IPython drops blank lines at the top
    by_line: list[tuple[int, Statement, ast.stmt | None]] = []
    for _ in range(20):
        try:
            tree = _parse("\n".join(lines))
        except SyntaxError as error:
            at = min(max(error.lineno or 1, 1), len(lines)) - 1
            starts = [n for n, line in enumerate(lines) if line[:1].strip(" \t)]}#")]
            first = max((n for n in starts if n <= at), default=0)
            last = min((n for n in starts if n > at), default=len(lines))
            by_line.append((first + 1, _unparsed(cell, "\n".join(lines[first:last]).strip(), error.msg), None))
            lines[first:last] = ["pass", *[""] * (last - first - 1)]
        except (ValueError, RecursionError, MemoryError):
            break
        else:
            for node in (node for node in tree.body if not _is_opening(node)):
                # One import at a time, so that one that fails does not take the others with it.
                pieces = [ast.Import([name]) for name in node.names] if isinstance(node, ast.Import) else [node]
                by_line += [(node.lineno, _classify(cell, piece), piece) for piece in pieces]
            return [(statement, node) for _, statement, node in sorted(by_line, key=operator.itemgetter(0))]
    return [(_unparsed(cell, source, "this cell is not Python"), None)]


def _parse(source: str) -> ast.Module:
    try:
        return ast.parse(source)
    except SyntaxError as error:
        magics = re.findall(r"^[ \t]*[%!?]|= ?[%!]|\?$", source, re.M)
        if len(magics) > _MOST_MAGICS or max(map(len, source.split("\n"))) > _LONGEST_LINE:
            raise
        from IPython.core.inputtransformer2 import TransformerManager  # slow to import, and seldom needed

        try:
            return ast.parse(TransformerManager().transform_cell(source))  # %magics and !commands
        except SyntaxError:
            raise
        except Exception:
            raise error from None


def _unparsed(cell: int, source: str, reason: str) -> Statement:
    """Code that did not parse. It may be valid in a newer Python, so any word in it may be a name that it sets."""
    if typed := unquoted_answer(source):
        return Statement(cell, "", [typed[0]], is_literal=True, literal=typed[1], syntax_error=reason)
    parts = re.findall(r"""hw\.answer\(\s*["']([\w-]+)""", source)
    words = set(re.findall(r"\w+", source))
    return Statement(cell, "", parts, syntax_error=reason, mentions=_quoted(source), sets=words)


def _quoted(source: str) -> set[str]:
    return set(re.findall(r"""["']([\w-]{1,80})\\?["']""", source))


def _is_opening(node: ast.stmt) -> bool:
    """The lines that make `hw`, which the child supplies itself."""
    match node:
        case ast.ImportFrom(module="mg1edu.homework") | ast.FunctionDef(name="open_homework"):
            return True
        case ast.Assign(targets=[ast.Name(id="hw")]):
            return True
    return False


def _classify(cell: int, node: ast.stmt) -> Statement:
    try:
        source = ast.unparse(node)
    except RecursionError:
        source = ""
    nodes = list(ast.walk(node))
    parts = [part_answered(call) for call in nodes if isinstance(call, ast.Call) and is_answer_call(call)]
    statement = Statement(cell, source, parts, syntax_error="" if source else "this statement is nested too deeply")
    statement.sets, statement.reads = names_in(node)
    if not source.startswith("hw.show("):
        statement.mentions = _quoted(source) - set(parts)
    if len(re.findall(r"\.answer\b", source)) > len(parts):  # as in `give = hw.answer`
        statement.parts.append(None)
    for inner in nodes:
        if isinstance(inner, ast.Import | ast.ImportFrom):
            modules = [name.name for name in inner.names] if isinstance(inner, ast.Import) else [inner.module or "sys"]
            statement.imports |= {module.partition(".")[0] for module in modules}
    statement.is_magic = "get_ipython" in statement.reads and not _HARMLESS_MAGIC.match(source)
    if statement.is_magic or "exec" in statement.reads:
        statement.sets.add(ANY_NAME)
    return statement


def _does_nothing(node: ast.stmt) -> bool:
    return isinstance(node, ast.Pass) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))


def _literal(call: ast.Call, unwritten: set[str]) -> tuple[bool, Any]:
    """Whether the answer can be read without running anything, and if so, what it is."""
    if not part_answered(call) or {keyword.arg for keyword in call.keywords} - {"part_id", "value"}:
        return False, None
    match [*call.args[1:], *(keyword.value for keyword in call.keywords if keyword.arg == "value")]:
        case [] | [ast.Constant(value=None)]:
            return True, None
        case [ast.Constant(value=str(text))]:
            return True, text.strip()[:1000] or None
        case [ast.Name(id=name)] if name in unwritten:
            return True, None
        case [ast.Constant(value=value)] if value is ...:
            return True, None
        case [arithmetic]:
            try:
                return True, repr(_evaluate(arithmetic))
            except ArithmeticError:
                return True, "1/0"  # so the feedback says that it has no value
            except (TypeError, RecursionError):
                pass
    return False, None


def _evaluate(node: ast.expr) -> float:
    """Plain arithmetic, in floats so that no power can take long. Anything else is a TypeError."""
    match node:
        case ast.Constant(value=int(number) | float(number)) if not isinstance(number, bool):
            return float(number)
        case ast.UnaryOp(op=sign, operand=inner) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_evaluate(inner))
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            return float(_OPERATORS[type(sign)](_evaluate(left), _evaluate(right)))
    raise TypeError
