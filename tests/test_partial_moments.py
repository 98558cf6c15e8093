"""A law with a formula for E[S^k; S ≤ x] must agree with the quadrature that serves every other law."""

import numpy as np
import pytest

import mg1edu as mg


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
@pytest.mark.parametrize("scv", [1e-6, 2e-5, 0.01, 1, 30])
@pytest.mark.parametrize("family", [mg.Gamma, mg.LogNormal])
def test_a_formula_for_the_partial_moments_agrees_with_quadrature(family, scv, unit):
    law = family(mean=unit, scv=scv)
    x = np.array([0, *law.ppf([0.3, 0.5, 0.9, 1 - 1e-6]), 1e9 * unit]).reshape(2, 3)
    for order in (1, 2, 3):
        integrated = mg.ServiceLaw.partial_moment(law, order, x)
        assert law.partial_moment(order, x) == pytest.approx(integrated, rel=1e-9, abs=1e-15 * unit**order)
