"""Records along a transect, and the solitons in a profile or a record."""

from typing import TYPE_CHECKING, Any, Callable, Mapping, NamedTuple, Sequence, TypeAlias

from numpy.typing import ArrayLike

from ._arguments import number, number_list, whole_number
from ._columns import in_own_units, seconds
from ._inputs import compiled_bottom, compiled_current, compiled_record
from ._native import native
from ._running import Progress, in_background
from .equations import BenjaminOno, KdV, numbers_in
from .errors import PredictionError, warn
from .prediction import Prediction
from .regions import Line, TimeWindow
from .samples import Data, compiled
from .water import Stratification, compiled_water

if TYPE_CHECKING:
    import xarray

Casts: TypeAlias = (
    "Stratification | xarray.DataArray | Mapping[float, Stratification]"
    "| Sequence[tuple[float, Stratification]]"
)


class SolitaryWave(NamedTuple):
    """A soliton that data will turn into, with an estimate of the error of its height."""

    speed: float
    height: float
    error: float


def compiled_options(
    places: ArrayLike,
    extended: bool = True,
    periodic: bool | None = None,
    same_times: bool = False,
    mode: int = 1,
    **numbers: float | None,
) -> Any:
    options = native.PredictOptions()
    options.places = number_list("places", in_own_units("length", "places", places))
    options.extended = bool(extended)
    options.same_times, options.mode = bool(same_times), whole_number("mode", mode)
    if periodic is not None:
        options.periodic = bool(periodic)
    for name, value in numbers.items():
        if name not in ("from_", "to", "tolerance", "latitude", "drag", "bottom_drag", "until", "max_work"):
            raise TypeError(f"predict has no option {name}")
        if value is not None:
            setattr(options, name, number(name, value))
    return options


def require_same_mode(record: Any, mode: Any) -> None:
    fitted = getattr(record, "attrs", {}).get("vertical_mode")
    if fitted is not None and isinstance(mode, int) and fitted != mode:
        raise ValueError(f"the record was fitted to mode {fitted}, but `mode` is {mode}")


def compiled_casts(water: Casts) -> list[tuple[float, Any]]:
    if hasattr(water, "dtype") and len(getattr(water, "dims", ())) > 1:
        raise TypeError(
            "the water has more dimensions than the depth; give such casts to ono.predict_ensemble"
        )
    pairs = (
        water.items()
        if isinstance(water, Mapping) and not hasattr(water, "data_vars")
        else water
        if isinstance(water, (list, tuple))
        else [(0.0, water)]
    )
    return [(number("the place of a cast", place), compiled_water(cast)) for place, cast in pairs]


def predict(
    water: Casts,
    bottom: "float | Data",
    record: Data,
    *,
    places: ArrayLike,
    from_: float | None = None,
    to: float | None = None,
    tolerance: float | None = None,
    latitude: float = 0.0,
    bottom_drag: float = 0.0,
    current: "float | Data | None" = None,
    mode: int = 1,
    drag: float = 0.0,
    extended: bool = True,
    periodic: bool | None = None,
    until: float | None = None,
    same_times: bool = False,
    max_work: float | None = None,
    observer: Callable[[float], object] | None = None,
    progress: bool = True,
) -> Prediction:
    """Carries a record at x = 0 along a transect, in one mode and under the promise of `solve`.

    Args:
        water: A Stratification, or several by their places. For many runs there is `predict_ensemble`.
        bottom: Its depth: a number, a function of x, samples of either sign, or a triple (x, y, depth).
        record: The upward displacement at x = 0: a function of t, or samples, of which
            NaN and fill values are left out.
        places: Where the record is wanted.
        from_: The first time of the record. A function needs it.
        to: The last, likewise.
        tolerance: The error to aim at. The default is 1e-3, or the uncertainty of samples.
        latitude: In degrees, for the Earth's rotation.
        bottom_drag: The coefficient of the stress on the bed. 0.0025 is usual.
        current: The background current along x, as for `vertical_mode`. It is the same at every place.
        mode: The number of the vertical mode.
        drag: An empirical coefficient for all losses, which damps far more than `bottom_drag`.
        extended: Whether the equation is extended KdV, or else KdV.
        periodic: Whether the record repeats. By default it does if its end runs on smoothly into its start.
        until: A time until which every place is wanted.
        same_times: Whether every place is wanted for as long as the last one is.
        max_work: The most work to spend. The default of 2e8 is about a minute.
        observer: Is given the place after each step, and may raise to stop.
        progress: Whether a run of more than two seconds shows a bar.

    Raises:
        PredictionError: If the tolerance cannot be met.
    """
    for name, data in (("bottom", bottom), ("record", record)):
        if len(getattr(data, "dims", ())) > 1:
            raise ValueError(f"the {name} has several dimensions; give it to ono.predict_ensemble")
    casts, depth, flow = compiled_casts(water), compiled_bottom(bottom), compiled_current(current)
    given, clock = compiled_record(record)
    require_same_mode(record, mode)
    from_, to, until = (seconds(time, clock.units) for time in (from_, to, until))
    options = compiled_options(
        places,
        extended,
        periodic,
        same_times,
        mode,
        from_=from_,
        to=to,
        tolerance=tolerance,
        latitude=latitude,
        drag=drag,
        bottom_drag=bottom_drag,
        until=until,
        max_work=max_work,
    )
    end = max(options.places, default=0.0) or 1.0
    with Progress("predict", progress) as bar:

        def watch(place: float) -> None:
            bar.show(place / end, f"x = {place:.4g}")
            if observer:
                observer(place)

        try:
            found = native.predict(casts, depth, given, flow, options, watch, observer is not None)
        except PredictionError as error:
            error.prediction._clock = clock
            raise
    warn(found.warnings)
    return Prediction(found, clock)


def solitons_in(
    where: Line | TimeWindow, data: Data, equation: BenjaminOno | KdV = BenjaminOno()
) -> list[SolitaryWave]:
    """The solitons that a profile or a record will turn into, the highest first.

    Args:
        where: A Line that holds the waves of a profile, or a TimeWindow that holds those of a record.
        data: A function, or samples that decay at both ends.
        equation: BenjaminOno or KdV, with any coefficients.
    """
    if not isinstance(where, (Line, TimeWindow)):
        raise TypeError(f"the solitons are those on an ono.Line or in an ono.TimeWindow, not {where!r}")
    if not isinstance(equation, (BenjaminOno, KdV)):
        raise TypeError(f"the solitons can be found for BenjaminOno and KdV, not for {equation!r}")
    arguments = (
        isinstance(where, TimeWindow),
        *numbers_in(where),
        compiled("the data", data)[0],
        isinstance(equation, KdV),
        *numbers_in(equation),
    )
    waves = in_background(lambda _: native.solitons_in(*arguments), heeds_stop=False)
    return [SolitaryWave(*wave) for wave in waves]
