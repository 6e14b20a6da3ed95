import fcntl
import os
import pickle
import random
import select
import signal
import subprocess
import sys
import termios
import threading
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ono

DATA = Path(__file__).parents[1] / "data"
CIRCLE = ono.Circle(0, 2 * np.pi)


def distance(u, exact):
    return np.linalg.norm(u - exact) / np.linalg.norm(exact)


@pytest.mark.parametrize(
    "wave, equation",
    [
        (ono.Soliton(0.5), ono.BenjaminOno()),
        (ono.MultiSoliton([ono.Soliton(0.3, 0), ono.Soliton(0.6, -9)]), ono.GeneralisedBenjaminOno(power=2)),
        (ono.KdVSoliton(1, -3), ono.KdV()),
        (ono.KdVSoliton(1, -3), ono.FractionalKdV(order=2)),
        (ono.KdVSoliton(1, -3), ono.Benjamin(capillarity=-1, dispersion=0)),
        (ono.GardnerSoliton(-1, 0.16), ono.ExtendedKdV(cubic=-1)),
        (ono.GardnerSoliton(-1, 0.16), ono.Equation(symbol=np.square, flux=[7, 0, 1 / 2, -1 / 3])),
        (ono.IntermediateLongWaveSoliton(1.5, 1), ono.IntermediateLongWave(depth=1.5)),
    ],
)
def test_each_equation_carries_its_soliton(wave, equation):
    u = ono.solve(ono.Line(-30, 30), wave.at(0), until=4, tolerance=1e-5, times=[1], equation=equation)
    assert u.error <= 1e-5
    assert distance(u(u.grid, [1, 4]), wave(u.grid, [[1], [4]])) < 3e-5


def test_a_symbol_with_a_bump_is_not_benjamin_ono():
    own = ono.Equation(lambda k: k + 0.5 * np.exp(-50 * (k - 3) ** 2))
    u = ono.solve(ono.Circle(0, 2 * np.pi), lambda x: 0.1 * np.cos(3 * x), until=1, equation=own)
    assert u(0.3) == pytest.approx(0.037507, abs=1e-6)


@pytest.mark.parametrize("equation, crest", [(ono.BenjaminOno(), 2.6845300), (ono.KdV(), 1.8347636)])
def test_a_box_on_a_line_pickles_and_goes_through_a_file(equation, crest):
    def box(x):
        return 2.0 * (np.abs(x) <= 1)

    u = ono.solve(ono.Line(-10, 5), box, until=0.25, tolerance=1e-5, equation=equation)
    again = pickle.loads(pickle.dumps(u))
    assert again(0.0) == u(0.0) == pytest.approx(crest, abs=2e-5)
    assert (again.size, again.spacing) == (u.size, u.spacing)
    ono.write_run("box.nc", again.to_xarray())
    run = ono.open_run("box.nc")
    assert np.array_equal(run.u[0], box(run.x))
    assert run.momentum.values == pytest.approx(4, abs=1e-4)


def test_a_large_formula_is_started_once_and_on_this_thread():
    seen = []
    ono.solve(ono.Circle(-np.pi, np.pi), np.cos, until=2, tolerance=1e-3, method="explicit_formula",
              equation=ono.BenjaminOno(dispersion=0.003),
              observer=lambda now: seen.append((now.size, threading.get_ident())))
    assert max(seen)[0] > 500
    assert {thread for _, thread in seen} == {threading.get_ident()}


def test_data_with_jumps_are_called_with_arrays():
    calls = []

    def box(x):
        calls.append(x.size)
        return 1.0 * (abs(x) < 1)

    u = ono.solve(ono.Circle(-3, 3), box, until=0, tolerance=2e-2, breaks=[-1, 1])
    assert u.invariants(0).mass == pytest.approx(2, abs=1e-12)
    assert len(calls) < 5000 < sum(calls)


def test_the_terms_go_together_and_functions_get_arrays():
    sizes = []

    def source(x, t):
        sizes.append(x.size)
        return 0.1 * np.exp(-0.2 * t) * np.cos(2 * x - 0.4 * t + 8 * (t + t * t / 2))

    u = ono.solve(
        CIRCLE,
        lambda x: np.cos(2 * x),
        until=1,
        equation=ono.KdV(nonlinearity=0),
        terms=[
            ono.Damping(rate=0.05, order=2),
            ono.Rotation(0.8),
            ono.Forcing(source),
            ono.Varying(dispersion=lambda t: 1 + t),
        ],
    )
    assert distance(u(u.grid), 1.1 * np.exp(-0.2) * np.cos(2 * u.grid - 0.4 + 12)) < 3e-6
    assert sizes[-1] >= 32
    still = ono.KdV(nonlinearity=0, dispersion=0)
    for term in (ono.Drag(0.3), ono.Forcing(lambda x, t, u: -0.3 * u * u)):
        v = ono.solve(ono.Line(-5, 5), lambda x: np.exp(-x * x), until=2, equation=still, terms=term)
        assert v(0) == pytest.approx(1 / 1.6, abs=1e-5)


def test_samples_come_in_any_container():
    wave = ono.PeriodicWave(0.25, 30)
    x = np.linspace(-15, 15, 128, endpoint=False)
    labelled = xr.DataArray(wave(x), {"x": ("x", x, {"units": "km"})}, attrs={"units": "m"})
    strided = np.repeat(wave(x), 3)[::3]
    for data in ((x, strided), [list(x), list(strided)], labelled, labelled[::-1], pd.Series(strided, x)):
        u = ono.solve(ono.Circle(-15, 15), data, until=1000)
        assert (u.method, u.steps) == ("explicit_formula", 0)
        assert distance(u(x), wave(x, 1000)) < 3e-6
    run = ono.solve(ono.Circle(-15, 15), labelled, until=1).to_xarray(time_units="s")
    assert (run.u.dims, run.x.units, run.u.units, run.time.units) == (("time", "x"), "km", "m", "s")


def test_results_pickle_print_plot_and_go_through_files():
    u = ono.solve(ono.Line(-9, 9), lambda x: np.exp(-x * x), until=1, times=[0.5], equation=ono.KdV())
    xr.testing.assert_identical(pickle.loads(pickle.dumps(u)).to_xarray(), u.to_xarray())
    assert "KdV{" in repr(u) and "<table>" in u._repr_html_()
    assert len(u.plot().axes) >= 5
    ono.write_run("run.nc", u)
    xr.testing.assert_identical(ono.open_run("run.nc"), u.to_xarray())
    with pytest.raises(FileExistsError):
        ono.write_run("run.nc", u)
    Path("points.csv").write_text("x;u\n0;0,5\n1;0,25\n")
    subprocess.run(
        [Path(sys.executable).with_name("ono-plot"), "run.nc", "--points", "points.csv"], check=True
    )
    assert Path("run.png").stat().st_size > 20000
    assert ono.read_samples("points.csv", least_rows=2).u.tolist() == [0.5, 0.25]
    if "ONO_SOLVE" in os.environ:
        subprocess.run(
            [
                os.environ["ONO_SOLVE"],
                *"--initial run.nc --initial-time 0 --domain line --equation kdv "
                "--until 1 --output again.nc".split(),
            ],
            check=True,
        )
        assert ono.open_run("again.nc").u[-1].sel(x=0, method="nearest") == pytest.approx(u(0), abs=0.02)


def test_the_runs_of_earlier_releases_open():
    for path in DATA.glob("format*/*.nc"):
        run = ono.open_run(path)
        assert np.isfinite(run.u).all() and run.u.shape[0] > 1
    Path("cut.nc").write_bytes(path.read_bytes()[:-40])
    with pytest.raises(ValueError, match="truncated"):
        ono.open_run("cut.nc")


def test_the_papers_scheme_converges_and_its_states_pickle():
    wave, errors = ono.PeriodicWave(0.25, 30), []
    for elements in (32, 64):
        scheme = ono.CrankNicolsonGalerkin(ono.Periodic(-15, 15, elements))
        state = scheme.project(wave.at(0))
        assert scheme.advance(state, until=8, max_step=16 / elements).steps == elements // 2
        errors.append(distance(state(scheme.grid), wave(scheme.grid, 8)))
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.1)
    copy = pickle.loads(pickle.dumps(state))
    assert (copy.time, copy(1.5)) == (8, state(1.5))
    scheme.advance(copy, until=20, max_step=0.25, observer=lambda now: now.time < 9)
    assert copy.time == 9


def test_errors_have_their_fields_and_warnings_are_warnings():
    with pytest.raises(ono.AccuracyError) as caught:
        ono.solve(CIRCLE, np.sin, until=2, tolerance=1e-3, equation=ono.KdV(dispersion=0))
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.reason == "blow_up" and 0.9 < error.time == error.solution.time < 1.1
    with pytest.raises(ono.TermError, match="forcing at x") as failed:
        ono.solve(CIRCLE, np.sin, until=2, terms=[ono.Forcing(lambda x, t: x * 0 + np.sqrt(1 - t))])
    assert failed.value.time <= 1
    with pytest.warns(ono.OnoWarning, match="zero wherever") as seen:
        ono.solve(CIRCLE, lambda x: 0, until=1)
    assert seen[0].filename == __file__


def test_an_exception_of_the_user_comes_through_as_itself():
    mine = KeyError("mine")

    def fail(*_):
        raise mine

    for options in (
        {"data": fail},
        {"observer": fail},
        {"equation": ono.Equation(fail)},
        {"terms": ono.Forcing(fail)},
        {"terms": ono.Varying(fail)},
    ):
        with pytest.raises(KeyError) as caught:
            ono.solve(CIRCLE, **{"data": np.sin, "until": 1} | options)
        assert caught.value is mine


def test_no_input_crashes_the_interpreter():
    odd = [
        None,
        "a",
        b"a",
        1j,
        np.nan,
        np.inf,
        -1,
        0,
        1e308,
        10**400,
        [],
        [[]],
        [np.nan],
        ([], []),
        ([0, 1], [1]),
        np.ones((2, 2)),
        np.arange(8)[::-2],
        (np.arange(8), np.full(8, np.nan)),
        object(),
        len,
        lambda *_: "a",
        lambda *_: np.ones(3),
        lambda *_: None,
        lambda *_: 1j,
        ono.KdV(dispersion="a"),
        [ono.Damping(-1)],
        ono.Equation(np.abs, []),
        ono.Equation(np.abs, [1] * 20),
        ono.Line(1, 0),
        ono.Circle(np.nan, 1),
    ]
    water = ono.Stratification.from_layers([20, 60], [1024, 1026])
    scheme = ono.CrankNicolsonGalerkin(ono.Periodic(0, 6, 8))
    calls = [
        (
            ono.solve,
            dict(
                region=CIRCLE,
                data=np.sin,
                until=0.1,
                tolerance=1e-3,
                times=(),
                equation=ono.KdV(),
                terms=(),
                breaks=(),
                start=0,
                max_work=1e5,
                method=None,
                observer=None,
            ),
        ),
        (ono.solve(CIRCLE, np.sin, until=1), dict(x=1, t=1)),
        (
            ono.predict,
            dict(
                water=water,
                bottom=80,
                record=np.sin,
                places=[1],
                from_=0,
                to=2 * np.pi,
                latitude=0,
                drag=0,
                until=None,
                max_work=1e5,
            ),
        ),
        (ono.vertical_mode, dict(water=water, bottom=None, number=1)),
        (ono.Stratification.from_density, dict(depths=[0, 9], densities=[24, 25])),
        (ono.solitons_in, dict(where=ono.Line(-9, 9), data=ono.KdVSoliton().at(0), equation=ono.KdV())),
        (scheme.project, dict(data=np.sin, breaks=())),
        (scheme.evaluate, dict(state=scheme.project(np.sin), x=1)),
        (ono.Soliton(), dict(x=0, t=0)),
        (ono.read_table, dict(path="absent.csv", columns="", block=0, markers=(), level=None)),
    ]
    refused, pick = 0, random.Random(1)
    warnings.simplefilter("ignore")
    for function, good in calls:
        for name in good:
            for value in pick.sample(odd, 12):
                try:
                    function(**good | {name: value})
                except (TypeError, ValueError, OverflowError, OSError, ono.AccuracyError):
                    refused += 1
    assert refused > 300


COSINE = "ono.solve(ono.Circle(0, 2), lambda x: np.cos(np.pi * x), max_work=1e12"
LONG = {
    "steps": f"{COSINE}, until=300, equation=ono.KdV(dispersion=1e-4))",
    "formula": f"{COSINE}, until=9, equation=ono.BenjaminOno(dispersion=1e-4), method='explicit_formula')",
    "scheme": "s = ono.CrankNicolsonGalerkin(ono.Periodic(0, 2 * np.pi, 64)); "
    "s.advance(s.project(np.sin), until=1e5)",
}


@pytest.mark.parametrize("name", LONG)
def test_ctrl_c_stops_a_run(name, started):
    # The run itself would take far longer than this waits.
    child = started(f"import numpy as np, ono; print(); {LONG[name]}")
    time.sleep(0.5)
    child.send_signal(signal.SIGINT)
    complaint = child.communicate(timeout=5)[1]
    assert complaint.rstrip().endswith("KeyboardInterrupt")


def test_a_long_run_shows_a_bar_on_a_terminal():
    main, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, np.array([24, 80, 0, 0], np.uint16).tobytes())
    program = f"import numpy as np, ono; {LONG['steps']}"
    child = subprocess.Popen([sys.executable, "-c", program], stderr=terminal)
    try:
        assert select.select([main], [], [], 60)[0] and b"solve:" in os.read(main, 1000)
    finally:
        child.kill()
        child.wait()


def test_other_threads_run_meanwhile():
    counts, running = [0], True

    def count():
        while running:
            counts[0] += 1
            time.sleep(0.001)

    thread = threading.Thread(target=count)
    thread.start()
    started = time.monotonic()
    ono.solve(ono.Circle(0, 2), lambda x: np.cos(np.pi * x), until=10, equation=ono.KdV(dispersion=4.84e-4))
    running = False
    thread.join()
    assert counts[0] > (time.monotonic() - started) / 0.02


def test_the_baseline_module_agrees_with_the_wide_one():
    call = "ono.solve(ono.Line(0, 0), ono.KdVSoliton().at(0), until=1, equation=ono.KdV())"
    code = f"import ono; print(ono.instruction_set, {call}(0))"
    name, value = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"ONO_INSTRUCTION_SET": "baseline"}
    ).split()
    assert name == b"baseline" and float(value) == pytest.approx(ono.KdVSoliton()(0, 1), abs=1e-5)
    assert (Path(ono.__file__).parent / "py.typed").exists()
