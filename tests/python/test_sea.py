import pickle
from pathlib import Path

import gsw
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ono

EXAMPLE = Path(__file__).parents[2] / "examples" / "data" / "shelf-sea"


def test_a_mode_of_uniform_water_is_a_sine():
    mode = ono.vertical_mode(ono.Stratification.from_buoyancy(lambda depth: 1e-4), bottom=80, number=2)
    assert mode.speed == pytest.approx(0.4 / np.pi, rel=1e-6)
    assert mode.shape([[10], [60]]) == pytest.approx(np.sin(np.pi / 40 * np.array([[10], [60]])), abs=1e-6)
    assert mode.full_dispersion.phase_speed(0.1) == pytest.approx(0.01 / np.hypot(0.1, np.pi / 40), rel=1e-5)
    assert "0.127324 m/s" in repr(mode)


def test_temperature_and_salinity_give_the_buoyancy_of_teos_10_in_deep_water():
    pressure = np.arange(0, 4001, 5.0)
    temperature, salinity = 1.5 + 20 * np.exp(-pressure / 700), 34.7 + 0.8 * np.exp(-pressure / 400)
    absolute = gsw.SA_from_SP(salinity, pressure, -30, 40)
    n_squared, middle = gsw.Nsquared(absolute, gsw.CT_from_t(absolute, temperature, pressure), pressure, 40)
    exact = ono.Stratification.from_buoyancy(
        lambda depth: np.interp(depth, -gsw.z_from_p(middle, 40), n_squared)
    )
    water = ono.Stratification.from_temperature_salinity(
        pressure, temperature, salinity, latitude=40, longitude=-30
    )
    assert ono.vertical_mode(water, bottom=3900).speed == pytest.approx(
        ono.vertical_mode(exact, bottom=3900).speed, rel=3e-3
    )


def test_a_prediction_from_files_pickles_plots_and_is_stored():
    water = pickle.loads(pickle.dumps(ono.read_cast(EXAMPLE / "cast.cnv")))
    record = ono.read_samples(EXAMPLE / "mooring.csv")
    dated = pd.Series(record.u, pd.Timestamp("2024-07-03 06:00") + pd.to_timedelta(record.x, "s"))
    far, same = (
        ono.predict(water, ono.read_transect(EXAMPLE / "transect.csv"), data, places=[5e3, 2e4])
        for data in (record, dated)
    )
    run = far.to_xarray()
    xr.testing.assert_identical(pickle.loads(pickle.dumps(same)).to_xarray(), run)
    assert run.time.units == "seconds since 2024-07-03 06:00:00"
    # Without rotation and drag, the flux of energy is kept.
    assert run.momentum[-1] == pytest.approx(float(run.momentum[0]), rel=2e-3)
    assert far.section(2e4).speed == pytest.approx(
        ono.vertical_mode(water, bottom=far.section(2e4).bottom).speed, rel=1e-5
    )
    ono.write_run("far.nc", far)
    np.testing.assert_array_equal(ono.open_run("far.nc").u, run.u)
    assert far.plot().axes and ono.vertical_mode(water).plot().axes


def test_doubts_are_warnings():
    water = ono.Stratification.from_layers([8, 60], [1024, 1026])
    with pytest.warns(ono.OnoWarning, match="too high"):
        ono.predict(water, 70, lambda t: -6 * np.exp(-((t / 300) ** 2)), from_=-2000, to=2000, places=[500])


def test_solitons_of_a_lorentzian():
    waves = ono.solitons_in(ono.Line(-60, 60), lambda x: 12 / (1 + x * x))
    assert [wave.speed for wave in waves] == pytest.approx(
        np.polynomial.laguerre.lagroots([0, 0, 0, 1])[::-1], abs=1e-6
    )
