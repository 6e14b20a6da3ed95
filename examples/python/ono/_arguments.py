"""From what users have to what the compiled module takes."""

import numbers
from typing import Any, Callable, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]


def number(name: str, value: Any) -> float:
    if isinstance(value, (float, int, numbers.Real)) or (
        getattr(value, "ndim", None) == 0 and value.dtype.kind in "fiu"
    ):
        return float(value)
    raise TypeError(f"{name} must be a real number, not {type(value).__name__}")


def optional_number(name: str, value: Any) -> float | None:
    return None if value is None else number(name, value)


def whole_number(name: str, value: Any) -> int:
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    if abs(int(value)) >= 2**31:
        raise ValueError(f"{name} is {value}, which is beyond all limits")
    return int(value)


def real_array(name: str, values: Any) -> Array:
    """What is masked becomes NaN."""
    array: Any = np.asanyarray(values)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be real numbers, not of the type {array.dtype}")
    return np.asarray(array.astype(float).filled(np.nan) if hasattr(array, "filled") else array, float)


def column(name: str, values: Any) -> Array:
    array = real_array(name, values)
    if array.ndim > 1:
        raise ValueError(f"{name} must have one dimension, but the shape is {array.shape}")
    return np.ascontiguousarray(array)


def number_list(name: str, values: Any) -> list[float]:
    return [] if isinstance(values, tuple) and not values else list(column(name, values).tolist())


def at_points(name: str, values_of: Callable[[Array], Array], points: ArrayLike) -> Any:
    """The values in the shape of the points, and with their labels."""
    array = real_array(name, points)
    values = values_of(np.ascontiguousarray(array.ravel())).reshape(array.shape)
    if hasattr(points, "dims"):
        return type(points)(values, dims=points.dims, coords=points.coords)
    return values if array.ndim else float(values)


def on_arrays(name: str, function: Callable[..., Any]) -> Callable[..., Array]:
    """The library looks far afield, where a formula may overflow, and judges what is not finite by itself."""
    if not callable(function):
        raise TypeError(f"{name} must be a function, not {type(function).__name__}")

    def checked(x: Array, *more: Any) -> Array:
        shape = x.shape
        with np.errstate(all="ignore"):
            values = real_array(f"the values of {name}", function(x, *more))
        if values.shape != shape and values.ndim > 0:
            raise ValueError(f"{name} gave the shape {values.shape} for {shape[0]} points")
        return np.ascontiguousarray(values) if values.ndim else np.full(shape, values)

    return checked


def choice(name: str, value: Any, words: tuple[str, ...]) -> int:
    if not isinstance(value, str) or value.replace("-", "_") not in words:
        raise ValueError(f"{name} is {value!r}, but must be one of {', '.join(map(repr, words))}")
    return words.index(value.replace("-", "_"))
