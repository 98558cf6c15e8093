"""The checks, by label."""

CHECKS = {}


def check(function):
    """Register the check of the label that is the function's name, with hyphens for underscores.

    It is given the claims that the label prints. For a theorem they are those of its prose, and the
    equations inside it are checked as well.
    """
    checks(function.__name__.replace("_", "-"))(function)
    return function


def checks(*labels):
    """Register one check for several labels."""

    def register(function):
        for label in labels:
            if label in CHECKS:
                raise ValueError(f"{label} has two checks")
            CHECKS[label] = function
        return function

    return register
