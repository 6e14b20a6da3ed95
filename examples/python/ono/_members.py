"""Runs a function for each member of labelled arrays: on threads, or by Dask if they are chunked."""

import dataclasses
import math
import os
import threading
from functools import partial
from typing import TYPE_CHECKING, Any, Callable, NamedTuple, Sequence

import numpy as np

from ._arguments import whole_number
from ._running import Progress, in_background, watching
from .errors import AccuracyError, warn

if TYPE_CHECKING:
    import xarray

TEXT = "<U400"  # Text of a fixed width can be written chunk by chunk.


class Output(NamedTuple):
    dims: tuple[str, ...] = ()
    dtype: str = "f8"


COMMON = {"error": Output(), "warnings": Output(dtype=TEXT)}


def require_along(name: str, array: Any, dim: str) -> None:
    if not (hasattr(array, "dims") and hasattr(array, "dtype") and dim in array.dims and dim in array.coords):
        raise TypeError(f"{name} must be a DataArray with the dimension and coordinate {dim!r}")
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be real numbers, not of the type {array.dtype}")


def summed_up(runs: "xarray.Dataset") -> "xarray.Dataset":
    runs["error"].attrs = {"long_name": "estimated relative error"}
    for name, verb in (("failure", "failed"), ("warnings", "have warnings")):
        if runs[name].chunks is None and (texts := runs[name].values[runs[name].values != ""]).size:
            warn([f"{texts.size} of {runs[name].size} members {verb}; see `{name}`. The first: {texts[0]}"])
    return runs


@dataclasses.dataclass(frozen=True)
class Slot:
    """Stands for one of the labelled inputs."""

    index: int


def with_slots(value: Any, inputs: list["xarray.DataArray"]) -> Any:
    """Moves each DataArray in equations, terms and their lists to `inputs`."""
    if hasattr(value, "dims") and hasattr(value, "dtype"):
        inputs.append(value)
        return Slot(len(inputs) - 1)
    return _rebuilt(value, lambda part: with_slots(part, inputs))


def filled(value: Any, numbers: Sequence[Any]) -> Any:
    """Undoes `with_slots` for one member."""
    return (
        numbers[value.index]
        if isinstance(value, Slot)
        else _rebuilt(value, lambda part: filled(part, numbers))
    )


def _rebuilt(value: Any, change: Callable[[Any], Any]) -> Any:
    """What has no part to change stays the same object, with any table that it has made."""
    if type(value) in (list, tuple):
        parts = [change(part) for part in value]
        return value if all(new is old for new, old in zip(parts, value)) else type(value)(parts)
    if hasattr(value, "__dataclass_fields__") and not isinstance(value, Slot) and not callable(value):
        olds = {name: getattr(value, name) for name in value.__dataclass_fields__}
        changed = {name: new for name, old in olds.items() if (new := change(old)) is not old}
        return dataclasses.replace(value, **changed) if changed else value
    return value


def _reason(error: Exception) -> str:
    return (
        f"{error.reason}: {error}" if isinstance(error, AccuracyError) else f"{type(error).__name__}: {error}"
    )


def _run_block(
    *arrays: Any,
    run: Callable[..., tuple[Any, ...]],
    ranks: list[int],
    outputs: dict[str, Output],
    sizes: dict[str, int],
    threads: int,
    progress: bool,
) -> tuple[Any, ...]:
    shape = np.broadcast_shapes(*(array.shape[: array.ndim - rank] for array, rank in zip(arrays, ranks)))
    inputs = [
        np.broadcast_to(array, shape + array.shape[array.ndim - rank :]) for array, rank in zip(arrays, ranks)
    ]
    results = [
        np.full(
            shape + tuple(sizes[dim] for dim in output.dims),
            "" if output.dtype == TEXT else np.nan,
            output.dtype,
        )
        for output in outputs.values()
    ]
    members, taking, done = np.ndindex(*shape), threading.Lock(), [0]

    def work(stop: threading.Event) -> None:
        watch = watching(stop)
        while not stop.is_set():
            with taking:
                member = next(members, None)
                done[0] += 1
            if member is None:
                return
            try:
                for result, value in zip(results, run([array[member] for array in inputs], watch)):
                    result[member] = value
            except Exception as error:
                results[-1][member] = _reason(error)

    count = math.prod(shape)
    if threads == 0:
        work(threading.Event())
    else:
        with Progress("ensemble", progress) as bar:
            in_background(
                work,
                lambda: bar.show(done[0] / (count + threads), f"of {count} members"),
                max(min(threads, count), 1),
            )
    return tuple(results)


def for_each_member(
    run: Callable[..., tuple[Any, ...]],
    inputs: list["xarray.DataArray"],
    core_dims: list[list[str]],
    outputs: dict[str, Output],
    sizes: dict[str, int],
    threads: int | None,
    progress: bool,
) -> "xarray.Dataset":
    """`run(values, watch)` gives the outputs of one member. If it raises, `failure` says why.

    The inputs beyond those that have `core_dims` give each member one number.
    """
    import xarray as xr

    cores = core_dims + [[] for _ in inputs[len(core_dims) :]]
    reserved = set(sizes).union(*core_dims)
    for array, core in zip(inputs, cores):
        if clashes := (set(array.dims) - set(core)) & reserved:
            raise ValueError(
                f"the members cannot have the dimension {clashes.pop()!r}, which the result has; rename it"
            )
    lazy = any(array.chunks is not None for array in inputs)
    inputs = [
        array.chunk(dict.fromkeys(core, -1)) if array.chunks is not None else array
        for array, core in zip(inputs, cores)
    ]
    inputs = [
        array.drop_vars(
            [name for name in array.coords if name in reserved or set(array[name].dims) & reserved]
        )
        for array in inputs
    ]
    if threads is None:
        threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if whole_number("threads", threads) < 1:
        raise ValueError(f"threads is {threads}, but must be at least 1")
    outputs = outputs | {"failure": Output(dtype=TEXT)}
    block = partial(
        _run_block,
        run=run,
        ranks=[len(core) for core in cores],
        outputs=outputs,
        sizes=sizes,
        threads=0 if lazy else threads,
        progress=progress,
    )
    results = xr.apply_ufunc(
        block,
        *inputs,
        input_core_dims=cores,
        output_core_dims=[output.dims for output in outputs.values()],
        dask="parallelized",
        output_dtypes=[output.dtype for output in outputs.values()],
        keep_attrs=False,
        dask_gufunc_kwargs={"output_sizes": sizes},
    )
    runs = xr.Dataset(dict(zip(outputs, results)))
    for array in inputs:
        for name in array.coords.keys() & runs.coords.keys():
            runs[name].attrs = array[name].attrs
    return runs
