"""The form of the page "Your queue"."""

from .._helpers import checks
from .scene import Scene


def your_queue(*, arrival_rate: float = 0.2, mean: float = 4, sd: float = 3, target: float = 5) -> Scene:
    """A form for a reader's own queue, with its means, percentiles, drawing, highest load and Python.

    The arguments fill its fields at the start, all in one unit of time: the `arrival_rate`, the `mean` and standard
    deviation `sd` of the service time, and a `target` for the mean wait. It is too tall for a slide.

    >>> your_queue(arrival_rate=30, mean=0.02, sd=0.05, target=0.1)
    <Live queue: Your numbers>
    """
    numbers = {
        "rate": checks.positive("arrival_rate", arrival_rate),
        "mean": checks.positive("mean", mean),
        "sd": checks.non_negative("sd", sd),
        "target": checks.positive("target", target),
    }
    typed = {field: repr(number).removesuffix(".0") for field, number in numbers.items()}
    description = (
        "Your queue, running. Customers, whose size shows their work, walk in, line up, are served and leave. Below "
        "are the number present, and the mean wait so far against the formula's."
    )
    return Scene("Calculator", "Your numbers", description, typed | {"times": "", "unit": "", "per": ""})
