"""Homework 3, by numerical calculus, the chain of departures, and the library's joint density."""

from math import exp, inf

import numpy as np
from numpy.polynomial import Polynomial
from scipy import integrate

import mg1edu as mg

from .homework_models import Chain, Sizes, integral, root
from .homework_routes import route


class Calls:
    """A call ends when its accumulated hazard has used up an exponential allowance of mean 1."""

    def __init__(self, printed):
        self.alone, self.helped = printed.find("hazard rate of # per"), printed.find("hazard rate is # per")
        self.handover = printed.find("lasted # minutes")

    def length(self, allowance):
        def used(x):
            return self.alone * min(x, self.handover) + self.helped * max(x - self.handover, 0)

        return root(lambda x: used(x) - allowance, 0, 1e4)

    def average(self, function):
        bend = self.alone * self.handover
        return integral(lambda allowance: function(self.length(allowance)) * exp(-allowance), 0, bend, 40)


@route
def supervisor_a(printed):
    calls = Calls(printed)
    going = integrate.solve_ivp(lambda _, left: -calls.alone * left, (0, calls.handover), [1], rtol=1e-10, atol=1e-12)
    return going.y[0, -1]


@route
def supervisor_b(printed):
    return Calls(printed).average(lambda length: length)


@route
def supervisor_c(printed):
    calls, age = Calls(printed), printed.find(r"P\(X > #\)")
    assert age == calls.handover
    return printed.find("# an hour") / 60 * calls.average(lambda length: max(length - age, 0))


def tail_and_density(printed):
    scale, power = printed.find(r"\(1 \+ x/#\)\^\{-#\}")

    def tail(x):
        return (1 + x / scale) ** -power

    return tail, lambda x: -tail(x + 1e-20j).imag / 1e-20  # a complex step loses no digits


@route
def falling_hazard_a(printed):
    tail, density = tail_and_density(printed)
    return lambda point: density(point["x"]) / tail(point["x"])


@route
def falling_hazard_b(printed):
    tail, density = tail_and_density(printed)
    return lambda point: integral(lambda size: size * density(size), point["x"], inf) / tail(point["x"]) - point["x"]


def two_sizes(printed):
    percent, long, short = printed.find("#% of them take # minutes, and the rest take # min")
    return printed.find("# a minute"), [short, long], [1 - percent / 100, percent / 100]


@route
def two_sizes_a(printed):
    """The chance that the service is over before the next arrival, by conditioning on that arrival."""
    rate, sizes, chances = two_sizes(printed)
    return integral(lambda gap: rate * exp(-rate * gap) * np.dot(np.less(sizes, gap), chances), 0, *sizes, inf)


@route
def two_sizes_b(printed):
    rate, sizes, chances = two_sizes(printed)
    return Chain(rate, Sizes(sizes, chances)).law[1]


@route
def two_sizes_c(printed):
    rate, sizes, chances = two_sizes(printed)
    present, age = printed.find(r"f_#\(#\)")
    return mg.MG1(rate, mg.Discrete(sizes, chances)).joint_density(int(present), age)


@route
def alone(printed):
    size, load = printed.find(r"take # minutes and \$\\rho = #")
    queue = mg.MG1(load / size, mg.Deterministic(size))
    old, _ = integrate.fixed_quad(lambda x: queue.joint_density(1, x), printed.find("more than # min"), size, n=8)
    return old / Chain(load / size, Sizes([size])).law[1]


@route
def first_line(printed):
    return lambda point: mg.MG1(point["λ"], mg.Exponential(mean=1 / point["μ"])).joint_density(1, point["x"])


@route
def unpacking(printed):
    def by_cauchy_integral(top, bottom, n):
        radius = abs(Polynomial(bottom).roots()).min(initial=2) / 2
        circle = radius * np.exp(2j * np.pi * np.arange(128) / 128)
        return np.fft.fft(Polynomial(top)(circle) / Polynomial(bottom)(circle)).real[:n] / 128 / radius ** np.arange(n)

    return by_cauchy_integral
