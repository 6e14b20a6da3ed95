import os
import signal
from pathlib import Path

import distributed
import numpy as np
import pytest
import xarray as xr

import ono

X = xr.DataArray(np.linspace(-30, 30, 256, endpoint=False), dims="x", attrs={"units": "m"})
CIRCLE = ono.Circle(-30, 30)
SPEEDS = xr.DataArray([0.8, 1.0, 1.3], {"wave": ["slow", "usual", "fast"]})
BETAS = xr.DataArray([0.5, 1.0, 2.0, -1.0], {"beta": ("beta", [0.5, 1.0, 2.0, -1.0], {"units": "m3 s-1"})})


def solitons(t=0.0):
    return (3 * BETAS * SPEEDS / np.cosh(np.sqrt(SPEEDS) * (X - BETAS * SPEEDS * t) / 2) ** 2).assign_coords(
        x=X
    )


def run(data, betas=BETAS, **options):
    return ono.ensemble(CIRCLE, data, until=2, equation=ono.KdV(dispersion=betas), **options)


def test_members_broadcast_by_name():
    runs = run(
        solitons().transpose("x", "wave", "beta"),
        times=[1],
        terms=[ono.Damping(xr.DataArray([0, 1.0], dims="nu"))],
    )
    assert set(runs.u.dims) == {"wave", "beta", "nu", "time", "x"} and runs.beta.units == "m3 s-1"
    assert abs(runs.u.isel(nu=0) - solitons(runs.time)).max() < 1e-4
    assert abs(runs.u.isel(nu=1).sum("x") / solitons().sum("x") - np.exp(-runs.time)).max() < 1e-6
    assert (runs.error <= 1e-6).all() and (runs.failure == "").all()


def test_a_member_that_fails_costs_no_other():
    data = solitons()
    data[0, 1, 7] = np.nan
    with pytest.warns(ono.OnoWarning, match="4 of 12 members failed"):
        runs = run(data, BETAS.where(BETAS != 2, 0), max_work=1e6)
    assert (
        "must be finite" in runs.failure[0, 1].item() and runs.failure[2].str.contains("cannot be met").all()
    )
    failed = runs.failure != ""
    assert (runs.u.isnull().all("x") == failed).all()
    xr.testing.assert_equal(runs.u.where(~failed), run(solitons()).u.where(~failed))


def test_a_mistake_of_all_members_is_raised():
    with pytest.raises(ValueError, match="tolerance"):
        run(solitons(), tolerance=7)
    with pytest.raises(TypeError, match="dimension and coordinate 'x'"):
        run(solitons().rename(x="y"))
    with pytest.raises(TypeError, match="dispersion"):
        run(solitons(), [1, 2])


def test_chunks_and_schedulers_change_no_bit():
    plain = run(solitons(), threads=1)
    for lazy, scheduler in (
        (run(solitons().chunk(wave=2, x=100)), "threads"),
        (run(solitons(), BETAS.chunk(1)), "synchronous"),
    ):
        assert lazy.u.chunks is not None
        xr.testing.assert_identical(lazy.compute(scheduler=scheduler), plain)


def test_a_cluster_streams_to_disk_though_a_worker_is_killed():
    mark = Path("killed").resolve()

    def kill_once(block):
        if block.wave[0] == "fast" and block.beta[0] == 2 and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    data = solitons().chunk(wave=1, beta=1)
    with distributed.Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        run(data.map_blocks(kill_once, template=data)).to_zarr("runs.zarr", zarr_format=2)
        run(data).to_netcdf("runs.nc")
    assert mark.exists()
    for stored in (xr.open_zarr("runs.zarr").load(), xr.load_dataset("runs.nc")):
        xr.testing.assert_equal(stored[["u", "error"]], run(solitons())[["u", "error"]])


def test_predictions_over_many_casts():
    depth = xr.DataArray(np.arange(0.0, 101, 2), dims="depth")
    casts = (25 + xr.DataArray([1.0, 0.0, 0.7], dims="day") * np.tanh((depth - 25) / 8)).assign_coords(
        depth=depth
    )
    options = dict(record=lambda t: -3 * np.exp(-((t / 400) ** 2)), from_=-2500, to=2500, places=[3000])
    drags = xr.DataArray([0, 0.0025], dims="drag")
    with pytest.warns(ono.OnoWarning, match="not stratified"):
        runs = ono.predict_ensemble(casts, lambda x: 100 - x / 300, drag=drags, **options)
    one = ono.predict(casts[2], lambda x: 100 - x / 300, drag=0.0025, **options)
    np.testing.assert_array_equal(runs.u[2, 1, 0], one(3000, runs.time + one.delay(3000)))
    xr.testing.assert_identical(
        ono.predict_ensemble(casts.chunk(day=1), lambda x: 100 - x / 300, drag=drags, **options).compute(),
        runs,
    )
