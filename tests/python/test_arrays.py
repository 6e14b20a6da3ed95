"""Arrays, Series and DataArrays go through the rules of files."""

import gsw
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ono

P = np.arange(1.0, 120, 2)
T, S = 14 - 4 * np.tanh((P - 31) / 7), 35 + 0.3 * np.tanh((P - 35) / 12)
TIME = np.arange(0.0, 7201, 90)
U = -5 * np.exp(-(((TIME - 3600) / 700) ** 2))
WATER = ono.Stratification.from_layers([30, 90], [1024, 1026])


def with_units(values, units, **attrs):
    return xr.DataArray(values, attrs={"units": units} | attrs)


def speed(p, t, s, **place):
    water = ono.Stratification.from_temperature_salinity(p, t, s, **{"latitude": 45} | place)
    return ono.vertical_mode(water, bottom=120).speed


@pytest.mark.parametrize(
    "bottom, latitude, longitude, salinity",
    [(120, 45, -8, 35), (4500, -60, 30, 34.3), (5000, 30, 180, 34.2), (80, 60, 20, 4), (300, 2, -20, 36)],
)
def test_a_cast_of_conductivity_has_the_speed_of_gsw(bottom, latitude, longitude, salinity):
    p = np.linspace(0, bottom, 400)
    t, s = 2 + 16 * np.exp(-8 * p / bottom), salinity + 0.5 * p / bottom
    absolute = gsw.SA_from_SP(s, p, longitude, latitude)
    n_squared, middle = gsw.Nsquared(absolute, gsw.CT_from_t(absolute, t, p), p, latitude)
    depths = -gsw.z_from_p(middle, latitude)
    exact = ono.Stratification.from_buoyancy(lambda depth: np.interp(depth, depths, n_squared))
    table = pd.DataFrame({"Pres": p, "Temp": t, "Cond (mS/cm)": gsw.C_from_SP(s, t, p), "Lat": latitude})
    table.to_csv("cast.csv")
    for water in (ono.read_cast("cast.csv"), table):
        assert ono.vertical_mode(water, bottom=0.95 * bottom).speed == pytest.approx(
            ono.vertical_mode(exact, bottom=0.95 * bottom).speed, rel=5e-3
        )


def test_a_cast_converts_its_units():
    clean = speed(P, T, S)
    assert speed(with_units(10 * P, "kPa"), with_units(T + 273.15, "K"), S) == pytest.approx(clean, rel=1e-9)
    assert speed(with_units(P / 10, "bar"), T, S, longitude=-8) == pytest.approx(clean, rel=1e-3)
    flagged = np.where(P == 9, -9.99e-29, T)
    assert speed(P, flagged, S, latitude=xr.DataArray(45.0)) == pytest.approx(clean, rel=1e-4)
    assert speed(P, T, 35.0) == speed(P, T, np.full(P.size, 35.0))
    with pytest.raises(ValueError, match="furlong"):
        speed(with_units(P, "furlong"), T, S)
    flags = np.where(P < 8, b"4", b"1")
    columns = {"PRES": P, "TEMP": T, "PSAL": np.where(P < 8, 34, S), "PSAL_QC": flags}
    argo = xr.Dataset({name: (("N_PROF", "N_LEVELS"), [values]) for name, values in columns.items()})
    assert ono.vertical_mode(argo, bottom=120).speed == pytest.approx(clean, rel=1e-3)


def far(record, bottom=120):
    return ono.predict(WATER, bottom, record, places=[2000])


def test_records_and_bottoms_in_every_guise():
    clean = far((TIME, U))
    expected = clean(2000, 6600)
    dates = pd.date_range("2024-02-28 23:00", periods=TIME.size, freq="90s", tz="UTC")
    no_leap = xr.date_range("2024-02-28 23:00", periods=TIME.size, freq="90s", calendar="noleap")
    hours = ("time", TIME / 3600, {"units": "hours since 2024-02-29 01:00:00 +02:00"})
    later = pd.Timestamp("2024-02-29 00:50")
    assert expected < -4
    for record, time in (
        (xr.DataArray(-100 * U, {"time": TIME}, attrs={"units": "cm", "positive": "down"}), 6600),
        (pd.Series(U, dates).to_xarray(), later),
        ((pd.Series(dates.tz_convert("Asia/Tokyo")), U), later.tz_localize("UTC").tz_convert("Europe/Oslo")),
        (xr.DataArray(U, {"time": no_leap}), no_leap[0].replace(month=3, day=1, hour=0, minute=50)),
        (xr.DataArray(U, {"time": hours}, "time"), later.to_datetime64()),
    ):
        assert far(record)(2000, time) == pytest.approx(expected, abs=0.01)
    in_km = xr.DataArray([120.0, 120], {"x": ("x", [0, 3], {"units": "km"})}, "x")
    track = (xr.DataArray([3, 3], name="lon"), xr.DataArray([50, 50.1], name="lat"), [-120, -120])
    for bottom in (in_km, track):
        assert far((TIME, U), bottom)(2000, 6600) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("fill", [np.nan, -999, 1e20, 9.96921e36])
def test_a_fill_value_is_never_data(fill):
    holed = np.where(TIME == 2700, fill, U)
    with pytest.warns(ono.OnoWarning, match="left out"):
        found = far(pd.Series(holed, TIME), ([0, 1000, 2000, 3000], [120, fill, 120, 120]))
    assert found(2000, 6600) == pytest.approx(far((TIME, U))(2000, 6600), abs=0.02)
    with pytest.raises(ValueError, match="sample 30"):
        ono.solve(ono.Line(0, 7200), (TIME, holed), until=1)
