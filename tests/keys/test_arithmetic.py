"""The check of printed arithmetic notices a slip in the last digit, however the sum is written."""

import pytest

from mg1edu.answers import UnreadableAnswer

from .arithmetic import sums_in, wrong_sums


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("They take 20 × 12 = # minutes.", "240", "241"),
        ("That is 3/8 ≈ # of them.", "37.5%", "37.6%"),
        (r"$k_2 = e^{-0.8} \times 0.8^2/2! = #$", "0.1438", "0.1437"),
        (r"$$E[S_e] = \frac{136}{2 \times 10} = # \text{ min}.$$", "6.8", "6.81"),
        (r"$P(X > 4) = 1/3 = p \approx #$", "0.3333", "0.3334"),
        (r"$K \ge \ln 0.00498/\ln 0.8 = #$", "23.76", "23.77"),
        (r"$a = 1, \quad b = 1 - 0.2231 - 0.3347 = #$", "0.4422", "0.4424"),
        (r"$$\begin{aligned} x &= 2 \times 3 \\ &= # \end{aligned}$$", "6", "-6"),
    ],
)
def test_a_sum_that_is_out_in_its_last_digit_is_noticed(text, right, wrong):
    assert len(sums_in(text.replace("#", right))) == 1
    assert not wrong_sums(text.replace("#", right))
    assert wrong_sums(text.replace("#", wrong))


def test_a_sum_that_cannot_be_read_is_not_passed_over():
    with pytest.raises(UnreadableAnswer):
        wrong_sums("$(1 + 2 = 3$")
