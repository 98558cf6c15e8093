"""What a notebook's own kernel and the grader both read from a cell's source."""

import ast
import re
import warnings

_TYPED_ANSWER = re.compile(r"""hw\.answer\(\s*["'“‘]([\w-]+)["'”’]\s*,(.*?)\)[\s;]*(?:#.*)?""")
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def unquoted_answer(line: str) -> tuple[str, str] | None:
    """The part and the text of a line that is not Python, for want of plain quotes.

    >>> unquoted_answer('hw.answer("wait", 5 min)')
    ('wait', '5 min')
    """
    typed = _TYPED_ANSWER.fullmatch(line.rstrip()) if len(line) < 1000 else None
    return (typed[1], typed[2].strip(" \"'“”‘’")) if typed and not parses(line) else None


def parses(source: str) -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            ast.parse(source)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return False
    return True


def is_answer_call(node: ast.AST) -> bool:
    match node:
        case ast.Call(func=ast.Attribute(value=ast.Name(id="hw"), attr="answer")):
            return True
    return False


def part_answered(call: ast.Call) -> str | None:
    """The id in a call of `hw.answer`, or None if it is worked out as the cell runs."""
    given = [*call.args, *(keyword.value for keyword in call.keywords if keyword.arg == "part_id")]
    name = getattr(given[0], "value", None) if given else None
    return name if isinstance(name, str) else None


def names_in(statement: ast.AST) -> tuple[set[str], set[str]]:
    """The global names that a statement may set or change, and those that it reads.

    >>> names_in(ast.parse("def twice(x): return factor * x"))
    ({'twice'}, {'factor'})
    """
    changed: set[str] = set()
    read: set[str] = set()
    waiting: list[tuple[ast.AST, frozenset[str] | None]] = [(statement, None)]
    while waiting:
        node, local = waiting.pop()
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id not in (local or ()):
            read.add(node.id)
        if local is None:
            changed.update(_bound_by(node), _changed_in_place(node))
        if isinstance(node, ast.AugAssign):
            read.update(set(_bound_by(node.target)) - (local or set()))
        if isinstance(node, _SCOPES):
            inner = (name for child in ast.walk(node) if child is not node for name in _bound_by(child))
            local = frozenset(inner) | (local or frozenset())
        waiting += [(child, local) for child in ast.iter_child_nodes(node)]
    return changed - {"hw"}, read - {"hw"}


def _bound_by(node: ast.AST) -> list[str]:
    match node:
        case ast.Name(id=name, ctx=ast.Store()) | ast.arg(arg=name):
            return [name]
        case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name) | ast.ClassDef(name=name):
            return [name]
        case ast.alias(name=module, asname=alias):
            return [alias or module.partition(".")[0]]
    return []


def _changed_in_place(node: ast.AST) -> list[str]:
    """As in `sizes[0] = 1` and `sizes.append(1)`."""
    match node:
        case ast.Subscript(value=ast.Name(id=name), ctx=ast.Store()):
            return [name]
        case ast.Attribute(value=ast.Name(id=name), ctx=ast.Store()):
            return [name]
        case ast.Expr(value=ast.Call(func=ast.Attribute(value=ast.Name(id=name)))):
            return [name]
    return []
