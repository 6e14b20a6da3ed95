"""From a chain of thermistors to currents, and ensembles of that."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ono

TIME = np.arange(0.0, 8001, 20)
TROUGH = -11 * np.exp(-(((TIME - 4000) / 600) ** 2))
LAYERS = ono.Stratification.from_layers([30, 120], [1024, 1026])


def test_the_fit_undoes_the_lift_that_a_linear_one_misjudges():
    # Uniform stratification has sines for its mode and for the correction.
    water = ono.Stratification.from_buoyancy(lambda depth: 1e-4)
    mode = ono.vertical_mode(water, bottom=100)
    rest, sensors = np.linspace(0, 100, 5001), np.arange(10.0, 91, 10)

    def at_rest(depth):
        return 15 - 4 * np.tanh((depth - 45) / 12)

    k = np.pi / 100
    lifted = (rest - a * np.sin(k * rest) + a * a * k / 2 * np.sin(2 * k * rest) for a in TROUGH)
    read = np.array([at_rest(np.interp(sensors, depths, rest)) for depths in lifted])
    read += np.random.default_rng(3).normal(0, 0.01, read.shape)
    read[:, 2], read[190:210, 4], read[50] = np.nan, -999, np.nan
    dates = pd.Timestamp("2024-07-03") + pd.to_timedelta(TIME, "s")
    chain = xr.DataArray(read, {"time": dates, "depth": ("depth", -100 * sensors, {"units": "cm"})})
    with pytest.warns(ono.OnoWarning, match="at 1 of 401 times"):
        record = mode.fit(chain, at_rest)
        sampled = mode.fit(pd.DataFrame(read, dates, sensors), (rest[::250], at_rest(rest[::250])))
    assert np.nanmax(abs(record - TROUGH)) < 0.15 and np.nanmax(abs(sampled - TROUGH)) < 0.2
    assert record.residual.median() == pytest.approx(0.01, rel=0.2) and record.sensors[200] == 7
    with pytest.warns(ono.OnoWarning):
        far = ono.predict(water, 100, record, places=[100], tolerance=0.03)
    assert far(0, dates[200]) == pytest.approx(-11, abs=0.2)
    far.fields(100, dates[:3].tz_localize("UTC").tz_convert("Asia/Tokyo"), [5]).to_netcdf("fields.nc")
    assert xr.load_dataset("fields.nc").time[0] == dates[0].to_datetime64()
    with pytest.raises(ValueError, match="one unit"):
        mode.fit(chain + 273.15, at_rest)
    with pytest.warns(ono.OnoWarning, match="unexplained"):
        mode.fit(chain.drop_isel(time=50) + xr.DataArray(3.0 * (sensors == 80), dims="depth"), at_rest)


def test_fields_of_two_layers_survive_a_pickle():
    made = ono.predict(LAYERS, 150, (TIME, TROUGH / 100), places=[1000], current=0.1, bottom_drag=0.0025)
    far, mode = pickle.loads(pickle.dumps(made)), ono.vertical_mode(LAYERS, bottom=150)
    time = 4000 + far.delay(1000)
    fields, height = far.fields(1000, [time], [5, 150]), far(1000, time)
    assert fields.current.dims == ("time", "depth") and fields.reference_depth == 30
    linear = mode.speed * height / np.array([-30, 120])
    assert fields.current[0].values - 0.1 == pytest.approx(linear, rel=0.01)
    assert far.energy_flux(1000, time) > 0 and far.plot_fields(1000).axes
    assert mode.solitary_wave(-8)(np.array([0.0]))[0] == pytest.approx(-8)


def test_an_ensemble_over_records_and_bottoms():
    records = xr.DataArray([0.3, 0.6], dims="size") * xr.DataArray(TROUGH, {"time": TIME})
    x = xr.DataArray([0.0, 5.0], dims="x", attrs={"units": "km"})
    bottoms = (150 - x * xr.DataArray([0, 8], dims="slope")).assign_coords(x=x).drop_attrs(deep=False)
    runs = ono.predict_ensemble(LAYERS, bottoms, records, places=[5000])
    one = ono.predict(LAYERS, ([0, 5000], [150, 110]), (TIME, 0.6 * TROUGH), places=[5000])
    member = runs.sel(size=1, slope=1, x=5000)
    np.testing.assert_allclose(member.u, one(5000, runs.time + one.delay(5000)), atol=1e-9)
    assert member.reference_depth == 30
    bed = one.fields(5000, runs.time + one.delay(5000), [110]).current
    np.testing.assert_allclose(member.bed_current, bed[:, 0], atol=1e-7)


def test_the_default_times_of_an_ensemble_hold_the_leading_wave():
    depth = xr.DataArray(np.arange(0.0, 151, 2), dims="depth")
    casts = (25 + np.tanh((depth - xr.DataArray([30, 28], dims="day")) / 8)).assign_coords(depth=depth)
    given = dict(bottom=150, record=lambda t: -8 * np.exp(-((t / 900) ** 2)), from_=-4000, to=4000,
                 places=[2e4])
    with pytest.warns(ono.OnoWarning):
        runs, one = ono.predict_ensemble(casts, **given), ono.predict(casts.sel(day=1), **given)
    assert runs.u.sel(day=1).min() == pytest.approx(one(2e4, one.times(2e4)).min(), rel=0.01)


def test_a_refusal_has_a_place_and_a_prediction():
    with pytest.raises(ono.PredictionError) as caught:
        ono.predict(LAYERS, 150, (TIME, TROUGH), places=[4e5], max_work=3e4)
    error = pickle.loads(pickle.dumps(caught.value))
    assert 0 < error.place < 4e5 and error.prediction(0, 4000) == pytest.approx(-11, abs=0.05)


def test_a_chain_may_be_spelled_as_loggers_and_archives_do():
    mode = ono.vertical_mode(ono.Stratification.from_buoyancy(lambda depth: 1e-4), bottom=100)
    sensors = np.arange(10.0, 91, 20)
    read = 20 - (sensors + 0.01 * TROUGH[:, None] * np.sin(np.pi * sensors / 100)) / 10
    table = pd.DataFrame(read, columns=[f"T_{depth:g}m" for depth in sensors])
    table["time (min)"] = TIME / 60
    archived = xr.DataArray(read[..., None], {"TIME": TIME, "DEPTH": sensors, "LAT": [60.0]})
    for chain in (table, archived):
        record = mode.fit(chain, lambda depth: 20 - depth / 10)
        assert abs(record - 0.01 * TROUGH).max() < 1e-3
        assert ono.predict(LAYERS, 150, record, places=[10])(0, 4000) == pytest.approx(-0.11, abs=1e-3)
    with pytest.raises(ValueError, match="fitted to mode 1"):
        ono.predict(LAYERS, 150, record, places=[10], mode=2)


def test_numbers_with_units_are_converted():
    def given(value, units):
        return xr.DataArray(value, attrs={"units": units})

    speed = ono.vertical_mode(LAYERS, bottom=152.4).speed
    assert ono.vertical_mode(LAYERS, bottom=given(500.0, "ft")).speed == pytest.approx(speed)
    record = pd.Series(TROUGH / 100, pd.Index(TIME / 3600, name="time (h)"))
    problem = {"places": given([2.0], "km"), "current": given([10.0], "cm/s").rename(dim_0="member")}
    runs = ono.predict_ensemble(LAYERS, given(500.0, "ft"), record, **problem)
    assert runs.delay.item() == pytest.approx(2000 / (speed + 0.1))
    assert runs.u.idxmin("time").item() == pytest.approx(4000, abs=30)
