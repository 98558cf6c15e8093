"""Checks on arguments. Every error quotes the value and the rule that it breaks."""

import datetime
import functools
import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from typing import Any, ParamSpec

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
_Arguments = ParamSpec("_Arguments")


def require_plain(name: str, values: Any) -> None:
    """Refuse what NumPy would turn into floats by dropping something: a unit of time, or a mask."""
    if _has_masked(values):
        raise ValueError(
            f"{name} has masked entries, which are not numbers. Leave them out with .compressed(); for arrays "
            "that go together, keep the rows that none of them masks"
        )
    try:
        array = np.asarray(values)
    except ValueError as error:  # rows of unequal length
        raise TypeError(f"{name} must be numbers in a regular array: {error}") from None
    kinds = set(map(type, array.flat)) if array.dtype == object else {array.dtype.type}
    if any(issubclass(kind, np.timedelta64 | datetime.timedelta) for kind in kinds):
        raise TypeError(
            f"{name} must be in plain numbers, all in one unit of time, but got a timedelta. For seconds, write "
            "x / np.timedelta64(1, 's'), or x.total_seconds() for one of Python's own"
        )
    if any(issubclass(kind, np.datetime64 | datetime.date | datetime.time) for kind in kinds):
        raise TypeError(
            f"{name} must be in plain numbers, all in one unit of time, but got a timestamp. For seconds since the "
            "first, write (x - x.min()) / np.timedelta64(1, 's'), or (x - first).total_seconds() for Python's own"
        )


def _has_masked(values: Any) -> bool:
    if isinstance(values, list | tuple):
        return not set(map(type, values)) <= {float, int} and any(map(_has_masked, values))
    return isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values)


def _as_array(name: str, values: Any, dtype: type, expected: str) -> Array:
    require_plain(name, values)
    array = np.asarray(values)
    if array.dtype.kind == "c" and dtype is float:
        raise TypeError(f"{name} must be real, got {values!r:.60}")
    try:
        return array.astype(dtype, copy=False)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must be {expected}, got {values!r:.60}: {error}") from None


def real(name: str, value: Any) -> float:
    if type(value) is float:
        return value
    require_plain(name, value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"{name} must be a single number, got {value!r}")
    return float(value)


def positive(name: str, value: Any) -> float:
    number = real(name, value)
    if not 0 < number < math.inf:
        raise ValueError(f"{name} must be positive and finite, got {value}")
    return number


def non_negative(name: str, value: Any) -> float:
    number = real(name, value)
    if not 0 <= number < math.inf:
        raise ValueError(f"{name} must be finite and not negative, got {value}")
    return number


def whole(name: str, value: Any, *, least: int = 1) -> int:
    number = real(name, value)
    if not (number.is_integer() and number >= least):
        raise ValueError(f"{name} must be a whole number, at least {least}, got {value}")
    return int(number)


def points(name: str, values: ArrayLike, dtype: type = float) -> Array:
    """The points at which to evaluate a function: any shape, but no NaN."""
    array = _as_array(name, values, dtype, "a number or an array of numbers")
    if np.isnan(array).any():
        raise ValueError(f"{name} must be a number, got nan")
    return array


def levels(values: ArrayLike) -> Array:
    """The argument of a quantile function."""
    q = points("q", values)
    outside = q[(q < 0) | (q > 1)]
    if outside.size:
        raise ValueError(f"q must lie between 0 and 1, got {outside[0]}")
    return q


def just_below(q: Array, rounding: Array | float = 1e-14) -> Array:
    """q less a margin for rounding, so that a cdf which sums to 0.7 + 0.1 still counts as reaching 0.8."""
    return q - np.minimum(rounding, np.minimum(q, 1 - q) / 1000)


def transform_points(values: ArrayLike) -> Array:
    """The argument of a Laplace–Stieltjes transform."""
    require_plain("s", values)
    s = points("s", values, complex if np.iscomplexobj(values) else float)
    if (bad := s[((s.real <= 0) & (s != 0)) | np.isinf(s)]).size:
        raise ValueError(f"s must be 0, or finite with a positive real part, got {bad[0]}")
    return s


def sequence(name: str, values: ArrayLike, *, signed: bool = False) -> Array:
    """A private copy of a non-empty list of finite numbers."""
    array = _as_array(name, values, float, "a list of numbers").copy()
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be a flat list of at least one number, got shape {array.shape}")
    bad = ~np.isfinite(array) if signed else ~np.isfinite(array) | (array < 0)
    if bad.any():
        rule = "finite" if signed else "finite and not negative"
        raise ValueError(f"{name} must be {rule}, but {name}[{bad.argmax()}] is {array[bad.argmax()]}")
    return array


def probabilities(name: str, values: ArrayLike, count: int) -> Array:
    array = sequence(name, values)
    if array.size != count:
        raise ValueError(f"{name} must have one entry for each of the {count} cases, got {array.size}")
    if abs(array.sum() - 1) > 1e-9:
        raise ValueError(f"{name} must sum to 1, but {array.tolist()!s:.80} sum to {array.sum():.12g}")
    return array / array.sum()


def exactly_one(owner: str, **options: Any) -> str:
    """The name of the one option that was given."""
    given = [name for name, value in options.items() if value is not None]
    if len(given) != 1:
        got = ", ".join(f"{name}={options[name]}" for name in given) or "none"
        raise TypeError(f"{owner} needs exactly one of {', '.join(f'{n}=' for n in options)}; got {got}")
    return given[0]


def by_keyword(question: str) -> Callable[[Callable[_Arguments, None]], Callable[_Arguments, None]]:
    """Make a constructor refuse positional arguments. The error asks `question`, with the first one as {0}."""

    def decorate(build: Callable[_Arguments, None]) -> Callable[_Arguments, None]:
        @functools.wraps(build)
        def checked(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
            if len(args) > 1:
                raise TypeError(f"{type(args[0]).__name__} takes no positional arguments. {question.format(args[1])}")
            build(*args, **kwargs)

        return checked

    return decorate


def unwrap(array: ArrayLike) -> Any:
    """A plain number for a scalar argument, and the array otherwise."""
    array = np.asarray(array)
    return array.item() if array.ndim == 0 else array
