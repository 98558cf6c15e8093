"""The errors that a caller may want to tell apart."""


class UnstableQueueError(ValueError):
    """A steady-state result was asked of a queue with ρ ≥ 1.

    See Chapter 1, "The model", for why a steady state needs ρ < 1.

    >>> import mg1edu as mg
    >>> try:
    ...     mg.MG1(2, mg.Deterministic(1)).wait
    ... except mg.UnstableQueueError as error:
    ...     print(str(error).split(" (")[0])
    a steady state needs ρ < 1, but ρ = 2
    """


class AccuracyError(ArithmeticError):
    """A numerical method could not reach its accuracy, so it gives no number at all.

    The example asks for a percentile too far out in the tail. See Chapter 7, "Percentiles".

    >>> import mg1edu as mg
    >>> try:
    ...     mg.MG1(0.5, mg.Deterministic(1)).wait.ppf(1 - 1e-12)
    ... except mg.AccuracyError as error:
    ...     print(str(error).split(",")[0])
    probabilities are good to 1e-09
    """


class CourseError(Exception):
    """Something the user can mend; the command line prints it without a traceback."""


class EstimateWarning(UserWarning):
    """A simulated mean came with an interval that should not be trusted.

    Its message is the estimate's `caveat`. See Chapter 10, "How far can you trust a run?".

    >>> import mg1edu as mg
    >>> import warnings
    >>> short = mg.simulate(mg.MG1(0.9, mg.Exponential(mean=1)), 500, rng=1)
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     wait = short.mean_wait()
    >>> caught[0].category is mg.EstimateWarning, str(caught[0].message) == wait.caveat
    (True, True)
    """
