"""Ways to check a formula against what its sentence says of it. Each gives a function of the TeX and its line."""

from dataclasses import replace

from .algebra import same
from .compare import EXACT, close, holds
from .evaluate import evaluate
from .inline import claims_in
from .meanings import general
from .printed import BY_LABEL, equation
from .reader import term
from .simulated import is_the_condition_for_a_steady_state


def expression(tex):
    claims = claims_in(tex)
    assert len(claims) == 1 and claims[0].relation is None, f"{tex} should be an expression, and not a relation"
    return claims[0].left


def true_of(model):
    """A relation that holds in the model."""

    def check(tex, line):
        for meaning in model():
            holds(claims_in(tex), meaning)

    return check


def gives(quantity, model=general, within=EXACT):
    """An expression for a quantity, which is measured in the model: by its TeX, or by a function of the meaning."""

    def check(tex, line):
        for meaning in model():
            measured = quantity(meaning) if callable(quantity) else evaluate(expression(quantity), meaning)
            printed = evaluate(expression(tex), meaning)
            assert close(printed, measured, within), f"{tex} comes to {printed}, and the quantity is {measured}"

    return check


def defines(model=general, symbol=0):
    """An expression for one of the symbols with which its row begins."""
    return lambda tex, line: gives(line.formulas[symbol], model)(tex, line)


def follows(derive):
    """An expression that `derive` reaches from labelled results, by algebra."""
    return lambda tex, line: same(expression(tex), derive())


def repeats(label):
    """A labelled result, or its right side alone."""

    def check(tex, line):
        (claim,), result = claims_in(tex), equation(label)
        if claim.relation:
            assert (claim.left, claim.relation) == (result.left, result.relation), f"{tex} is not {label}"
        same(claim.right if claim.relation else claim.left, result.right)

    return check


def adds(label):
    """What a labelled mean wait has beyond P-K."""
    return follows(lambda: equation(label).right - equation("pk").right)


def load_that_is(relation):
    """A load below (<), at (=) or above (>) the one at which a simulated queue stops emptying."""

    def check(tex, line):
        (claim,) = claims_in(tex)
        assert claim.relation == relation, f"{tex} should have {relation}"
        is_the_condition_for_a_steady_state(replace(claim, relation="<"))

    return check


def point_where(relation):
    """A setting such as z = 1, at which the relation holds in the general queue."""

    def check(tex, line):
        (claim,) = claims_in(tex)
        assert claim.relation == "=" and claim.left.is_Symbol, f"{tex} should set a variable"
        holds(claims_in(relation), general()[0] | {claim.left.name: evaluate(claim.right, {})})

    return check


def value_where(variable, relation):
    return lambda tex, line: point_where(relation)(f"{variable} = {tex}", line)


def event_with(probability, model=general):
    return lambda tex, line: gives(probability, model)(f"P({tex})", line)


def named_in(label):
    """A symbol with a digit or a sign in it, which is spelt as in a labelled result."""

    def check(tex, line):
        assert tex in BY_LABEL[label].formulas[0], f"{label} has no {tex}"

    return check


def put_in(label, values):
    """The right side of a labelled result, with values for some of its terms, which are given as TeX."""
    return equation(label).right.subs({term(tex): value for tex, value in values.items()})
