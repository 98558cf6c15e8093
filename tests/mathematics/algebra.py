"""Hold claims against each other, in SymPy, for every service law at once."""

import sympy as sp
from sympy.core.function import AppliedUndef

from .printed import equation
from .reader import call, term

x, z, s, rho, lam = sp.symbols("x z s rho lambda")


def same(left, right):
    gap = sp.cancel(sp.together(sp.expand(left - right)))
    assert gap == 0, f"{left} and {right} differ by {gap}"


def put(expression, functions):
    """Replace the named functions, and their primed forms by derivatives in the last argument."""

    def replaced(node):
        *fixed, last = node.args
        at = sp.Dummy()
        return sp.diff(functions[node.name.rstrip("'")](*fixed, at), at, node.name.count("'")).subs(at, last)

    return expression.replace(
        lambda node: isinstance(node, AppliedUndef) and node.name.rstrip("'") in functions, replaced
    )


def as_function(claim):
    """The function that a claim such as K(z) = … defines."""
    return lambda *values: claim.right.subs(dict(zip(claim.left.args, values, strict=True)), simultaneous=True)


def derivative(expression, variable):
    """Differentiate as the book does, by adding primes."""
    result = sp.diff(expression, variable)
    result = result.replace(sp.Subs, lambda body, old, new: _primed(body).subs(old[0], new[0]))
    return _primed(result)


def _primed(expression):
    return expression.replace(sp.Derivative, lambda function, _: call(f"{function.name}'", *function.args))


def using(expression, *labels):
    """Replace the left side of each of these displays by its right side, in turn."""
    for label in labels:
        expression = expression.subs(equation(label, 0).left, equation(label).right)
    return expression


def solved(difference, unknown):
    """The one value of `unknown`, given as TeX, that makes a linear expression zero."""
    value = sp.Dummy()
    line = sp.numer(sp.together(difference.subs(term(unknown), value)))
    slope = sp.cancel(sp.diff(line, value))
    assert slope != 0 and not slope.has(value), f"{difference} is not linear in {unknown}"
    return -line.subs(value, 0) / slope


def service_transform(at):
    """The transform of any law with three moments, as far as they fix it."""
    return sum(term(f"E[S^{n}]") * (-at) ** n / sp.factorial(n) for n in (1, 2, 3)) + 1


def slope_at(fraction, variable, point, order=1):
    """A derivative of a rational function, at a point where it may be printed as 0/0."""
    return sp.diff(sp.cancel(fraction), variable, order).subs(variable, point)
