r"""Read the book's TeX into SymPy, and refuse whatever is not understood.

A name keeps its TeX spelling without backslashes: `\tilde S` is "tilde S". An index becomes the first
argument, so `f_k(x)` is the function "f_" of k and x. Primes stay in the name. Means, probabilities and
comparisons are functions too, named "E", "Var", "Pr", "<" and so on, to which the reader gives no meaning.
"""

import re
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import sympy as sp

_TOKEN = re.compile(r"\\(?:text|operatorname|begin|end)\{[^{}]*\}|\\[A-Za-z]+|\\.|d[xuF]|\S", re.S)
_SIZES = {r"\big", r"\Big", r"\left", r"\right"}
_SPACES = {r"\,", r"\;", "\\ ", r"\quad", r"\qquad"}
_LETTERS = ("alpha", "beta", "gamma", "Delta", "varepsilon", "theta", "lambda", "mu", "pi", "Pi", "rho", "sigma", "tau")
_GREEK = {rf"\{name}" for name in _LETTERS}
_ACCENTS = {r"\tilde", r"\bar", r"\mathbf"}
_RELATIONS = {"=": "=", r"\approx": "≈", "<": "<", ">": ">", r"\le": "<=", r"\ge": ">="}
_NOUNS = {r"\text{gap}", r"\text{mean}", r"\text{st. dev. of the batch means}"}
_ENDS_A_PRODUCT = {*_RELATIONS, *"+-,.)]}|&", "", "\\\\", r"\pm", r"\mid", r"\to", r"\rfloor"}

# TeX writes λ(1 − z) and K(1 − z) alike, so the reader has to be told which names are functions.
_FUNCTIONS = {*"DFGKMPRUXfh", "Pi", "bar F", "f*", "f_e", "f_", "g_", "U_", "D_"}
_FUNCTIONS_OF_ONE_SYMBOL = {"N", "T", "W", "rho"}
_NAMES_WITH_A_SUBSCRIPT = {"N_Q", "S_e", "V_e", "f_e", "c_a", "c_s"}
_ARGUMENTS_LEFT_OUT = {"K": "z", "Pi": "z", "tilde B": "s", "F": "zx", "G": "zx"}


class Unreadable(ValueError):
    pass


@dataclass(frozen=True)
class Claim:
    """One link of a chain. A display that is only an expression has neither `relation` nor `right`."""

    left: sp.Expr
    relation: str | None = None
    right: sp.Expr | None = None
    condition: sp.Expr | None = None
    remark: tuple = ()

    @property
    def difference(self):
        assert self.relation in ("=", "≈"), f"{self} is not an equation"
        return self.left - self.right

    def __str__(self):
        return f"{self.left} {self.relation} {self.right}" if self.relation else str(self.left)


@cache
def read(tex):
    """Every claim that a formula makes, in order."""
    return _Reader(_on_one_line(tex)).formula()


def term(tex):
    (claim,) = read(tex)
    if claim.relation:
        raise Unreadable(f"{tex} is more than a term")
    return claim.left


def call(name, *arguments):
    return sp.Function(name)(*arguments)


def _on_one_line(tex):
    block = re.fullmatch(r"\s*\\begin\{(aligned|gathered)\}(.*)\\end\{\1\}\s*", tex, re.S)
    if not block:
        return tex
    rows = [row.replace("&", "").replace("{}", "").strip() for row in block[2].split("\\\\")]
    for above, row in pairwise(rows):
        if not above.endswith(",") and not re.match(r"(\\qquad\s*)?([-+=]|\\approx)", row):
            raise Unreadable(f"the line {row} neither follows a comma nor continues the line above")
    return " ".join(rows)


def _fill_in_dots(before, after):
    """The sum `before` + ⋯ + `after`, whose pattern is that of the term in front of the dots."""
    index, last = sp.Symbol("index"), sp.Wild("last")
    numbers = before[-1].atoms(sp.Integer) if before else ()
    if len(numbers) != 1 or len(after) > 1:
        raise Unreadable(f"no pattern leads from {before} to {after}")
    (first,) = numbers
    pattern, others = before[-1].xreplace({first: index}), before[:-1]
    while others and others[-1] == pattern.subs(index, first - 1):
        first, others = first - 1, others[:-1]
    end = after[0].match(pattern.subs(index, last)) if after else {last: sp.oo}
    if not end:
        raise Unreadable(f"{after[0]} does not continue {before}")
    return sp.Add(*others) + sp.Sum(pattern, (index, first, end[last]))


class _Reader:
    def __init__(self, tex):
        self.tex, self.tokens, self.spaced, self.at = tex, [], set(), 0
        for token in _TOKEN.findall(tex):
            if token in _SPACES:
                self.spaced.add(len(self.tokens))
            elif token not in _SIZES:
                self.tokens.append(re.sub(r"\{ *(.*?) *\}", r"{\1}", token))

    def peek(self, ahead=0):
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else ""

    def take(self):
        self.at += 1
        return self.peek(-1)

    def accept(self, *tokens):
        found = all(self.peek(i) == token for i, token in enumerate(tokens))
        self.at += found * len(tokens)
        return found

    def expect(self, *tokens):
        if not self.accept(*tokens):
            self.refuse(f"expected {' '.join(tokens)}")

    def refuse(self, why):
        raise Unreadable(f"{why} at `{' '.join(self.tokens[self.at : self.at + 6])}` in {self.tex}")

    def formula(self):
        statements = [self.statement()]
        while self.accept(",") and self.peek():
            claims = self.statement()
            if len(claims) == 1 and claims[0].relation in ("<", "<=", ">", ">=") and claims[0].left.is_Symbol:
                condition = call(claims[0].relation, claims[0].left, claims[0].right)
                statements[-1] = self.restricted(statements[-1], condition)
            else:
                statements.append(claims)
        self.accept(".")
        if self.peek():
            self.refuse("expected the end")
        return tuple(claim for claims in statements for claim in claims)

    def restricted(self, claims, condition):
        if claims[0].condition is not None:
            self.refuse("a second condition")
        return [replace(claim, condition=condition) for claim in claims]

    def statement(self):
        if self.accept(r"\mathbf", "P", "=", r"\begin{pmatrix}"):
            return self.matrix()
        claims = self.chain()
        if self.accept(r"\text{for}"):
            return self.restricted(claims, self.event())
        remark = ()
        if self.accept(r"\text{in law}"):
            remark = ("in law",)
        elif self.accept(r"\text{for large}"):
            remark = ("as", self.atom(), sp.oo)
        elif self.accept(r"\text{as}"):
            remark = ("as", *self.approach())
        return [replace(claim, remark=remark) for claim in claims]

    def approach(self):
        variable = self.atom()
        self.expect(r"\to")
        return variable, self.sum()

    def chain(self):
        claims, left = [], self.sum()
        while self.peek() in _RELATIONS:
            claims.append(Claim(left, _RELATIONS[self.take()], left := self.sum()))
        return claims or [Claim(left)]

    def event(self):
        claims = self.chain()
        if self.accept(r"\text{arrivals in a time}") and not claims[0].relation:
            return call("=", call("arrivals", self.sum()), claims[0].left)
        if not claims[0].relation:
            self.refuse("expected a comparison")
        parts = [call(claim.relation, claim.left, claim.right) for claim in claims]
        if (self.peek(1) != "\\\\" and self.accept(",")) or self.accept(r"\text{and}"):
            parts.append(self.event())
        return call("and", *parts) if len(parts) > 1 else parts[0]

    def matrix(self):
        """A claim for each entry of an infinite matrix."""
        claims, row = [], 0
        while self.peek() != r"\vdots":
            width = 0
            while not self.accept(r"\cdots", "\\\\"):
                claims.append(Claim(call("mathbf P", row, width), "=", self.sum()))
                self.expect("&")
                width += 1
            row += 1
        if not claims or len(claims) != row * width:
            self.refuse("a ragged matrix")
        self.expect(*[r"\vdots", "&"] * width, r"\ddots", r"\end{pmatrix}")
        return claims

    def cases(self):
        parts = []
        while not parts or self.accept("\\\\"):
            parts.append(self.sum())
            self.expect("&")
            if self.accept(r"\text{otherwise.}"):
                parts.append(sp.Symbol("otherwise"))
                break
            self.expect(r"\text{if}")
            parts.append(self.event())
            if self.peek() in (",", "."):
                self.take()
        self.expect(r"\end{cases}")
        return call("cases", *parts)

    def sum(self):
        signs = {"+": 1, "-": -1, r"\pm": sp.Symbol("±")}
        terms, before_dots = [] if self.peek() in signs else [self.product()], None
        while self.peek() in signs:
            if before_dots is None and self.accept("+", r"\cdots"):
                before_dots, terms = terms, []
            else:
                terms.append(signs[self.take()] * self.product())
        return sp.Add(*terms) if before_dots is None else _fill_in_dots(before_dots, terms)

    def product_ends(self):
        token = self.peek()
        return token in _ENDS_A_PRODUCT or (token.startswith((r"\text", r"\end")) and token not in _NOUNS)

    def product(self):
        value = self.power()
        while not self.product_ends():
            if self.accept("/"):
                value /= self.power()
                if not self.product_ends():
                    self.refuse("a/bc can be read in two ways")
            else:
                self.accept(r"\cdot")
                value *= self.power()
        return value

    def power(self):
        value = self.atom()
        if self.accept("!"):
            value = sp.factorial(value)
        return value ** self.argument() if self.accept("^") else value

    def argument(self):
        """What TeX takes after ^, _ or \\frac: a group, or a single token."""
        if self.accept("{"):
            return self.closed_by("}")
        token = self.take()
        if token.isdecimal():
            return sp.Integer(token)
        if token == r"\infty":
            return sp.oo
        if not _is_letter(token):
            self.refuse(f"cannot read {token}")
        return sp.Symbol(token.lstrip("\\"))

    def closed_by(self, bracket):
        value = self.sum()
        self.expect(bracket)
        return value

    def arguments(self):
        self.expect("(")
        values = [self.sum()]
        while self.accept(","):
            values.append(self.sum())
        self.expect(")")
        return values

    def atom(self):
        token = self.take()
        match token:
            case "(" | "[" | "{":
                return self.closed_by({"(": ")", "[": "]", "{": "}"}[token])
            case "|":
                return sp.Abs(self.closed_by("|"))
            case r"\lfloor":
                return sp.floor(self.closed_by(r"\rfloor"))
            case r"\frac":
                return self.fraction()
            case r"\sqrt":
                return sp.sqrt(self.argument())
            case r"\ln":
                return sp.log(self.power())
            case r"\max" | r"\min":
                return call(token[1:], *self.arguments())
            case r"\operatorname{Var}":
                self.expect("(")
                return call("Var", self.closed_by(")"))
            case r"\underbrace":
                value = self.argument()
                self.expect("_")
                self.caption()
                return value
            case r"\sum":
                return self.series()
            case r"\int":
                return self.integral()
            case r"\lim":
                self.expect("_", "{")
                variable, target = self.approach()
                self.expect("}")
                return call("lim", self.product(), variable, target)
            case r"\begin{cases}":
                return self.cases()
            case "dx" | "du":
                return sp.Symbol(token)
            case "dF":
                (variable,) = self.arguments()
                return call("f", variable) * sp.Symbol(f"d{variable}")
            case "e":
                return sp.E
            case "E":
                self.expect("[")
                variable = self.closed_by("]")
                return call("E", variable, sp.Symbol(self.caption())) if self.accept("_") else call("E", variable)
            case "P" if self.event_follows():
                self.expect("(")
                event = self.event()
                given = self.event() if self.accept(r"\mid") else None
                self.expect(")")
                return call("Pr", event) if given is None else call("Pr", call("and", event, given)) / call("Pr", given)
        if token in _NOUNS:
            return sp.Symbol(token[6:-1])
        if token.isdecimal():
            while self.peek().isdecimal() or (self.peek() == "." and self.peek(1).isdecimal()):
                token += self.take()
            return sp.Rational(token)
        self.at -= 1
        return self.named()

    def caption(self):
        self.expect("{")
        if not self.peek().startswith(r"\text{"):
            self.refuse("expected words")
        words = self.take()[6:-1]
        self.expect("}")
        return words

    def event_follows(self):
        depth = 0
        for token in self.tokens[self.at :]:
            depth += (token == "(") - (token == ")")
            if depth == 0 or token in _RELATIONS or token.startswith(r"\text"):
                return depth > 0
        return False

    def fraction(self):
        if not self.accept("{", r"\partial"):
            return self.argument() / self.argument()
        function = self.closed_by("}")
        self.expect("{", r"\partial")
        if function.args[-1:] != (self.closed_by("}"),):
            self.refuse("only the last argument can be differentiated")
        return call(f"{function.name}'", *function.args)

    def series(self):
        self.expect("_")
        if self.accept("{", "j", r"\le"):
            index, first, last = sp.Symbol("j"), 1, self.closed_by("}")
        elif self.accept("{"):
            index = self.argument()
            self.expect("=")
            first = self.closed_by("}")
            self.expect("^")
            last = self.argument()
        else:
            index, first, last = self.argument(), 1, sp.Symbol("classes")
        return sp.Sum(self.product(), (index, first, last))

    def integral(self):
        self.expect("_")
        low = self.argument()
        self.expect("^")
        high, body = self.argument(), self.product()
        for variable in "xu":
            integrand = body / sp.Symbol(f"d{variable}")
            if not integrand.has(*sp.symbols("dx du")):
                return sp.Integral(integrand, (sp.Symbol(variable), low, high))
        return self.refuse("an integral needs one differential")

    def named(self):
        accent = self.take()[1:] + " " if self.peek() in _ACCENTS else ""
        if not _is_letter(self.peek()):
            self.refuse("cannot read this")
        name, indices = accent + self.take().lstrip("\\"), []
        if name == "rho" and self.accept("(", "x", "^", "-", ")"):
            return call("rho-", sp.Symbol("x"))
        if self.accept("^", "*"):
            name += "*"
        if self.accept("_"):
            if f"{name}_{self.peek()}".removeprefix(accent) in _NAMES_WITH_A_SUBSCRIPT:
                name += f"_{self.take()}"
            else:
                name += "_"
                indices = list(sp.symbols("i j")) if self.accept("{", "i", "j", "}") else [self.argument()]
        primes = ""
        while self.accept("'"):
            primes += "'"
        is_function = name in _FUNCTIONS or accent == "tilde "
        is_function |= name in _FUNCTIONS_OF_ONE_SYMBOL and self.peek(2) == ")"
        if is_function and self.peek() == "(" and self.at not in self.spaced:
            return call(name + primes, *indices, *self.arguments())
        arguments = [*indices, *map(sp.Symbol, _ARGUMENTS_LEFT_OUT.get(name, ""))]
        return call(name + primes, *arguments) if arguments else sp.Symbol(name + primes)


def _is_letter(token):
    return token in _GREEK or re.fullmatch("[A-Za-z]", token) is not None
