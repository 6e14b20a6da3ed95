import pickle

import numpy as np
import pytest

import ono

pytestmark = pytest.mark.filterwarnings("ignore::ono.OnoWarning")


def box(x):
    return np.where(np.abs(x) < 1, 2.0, 0.0)


def hump(x):
    return np.exp(-x**2)


def test_kdv_keeps_its_travelling_wave():
    scheme = ono.CrankNicolsonGalerkin(
        ono.TruncatedLine(-40, 40, 320), equation=ono.KdV(), weight=ono.CutoffWeight(radius=4),
        terms=[ono.Absorbing()])
    state = ono.travelling_wave(scheme, speed=1)
    scheme.advance(state, until=2, max_step=0.01)
    norms = ono.error_norms(scheme, state, lambda x: 3 / np.cosh((x - 2) / 2) ** 2)
    assert norms.relative_l2 < 1e-4
    assert scheme.set_up["equation"].startswith("KdV") and scheme.set_up["absorbing"] == "Absorbing"
    again = pickle.loads(pickle.dumps(state))
    assert again._scheme.weight == scheme.weight and again(1.0) == state(1.0)


def test_two_functions_give_the_papers_weight():
    line = ono.TruncatedLine(-10, 10, 64)
    papers = ono.CrankNicolsonGalerkin(line)
    mine = ono.CrankNicolsonGalerkin(line, weight=ono.FunctionWeight(lambda x: x + 12, lambda x: 1))
    u, v = papers.project(hump), mine.project(hump)
    assert mine.weighted_norm(v) == pytest.approx(np.sqrt(12 * np.sqrt(np.pi / 2)), rel=1e-6)
    papers.advance(u, until=0.5)
    mine.advance(v, until=0.5)
    assert v.coefficients == pytest.approx(u.coefficients, abs=1e-11)


def test_damping_without_a_weight_takes_momentum_at_its_rate():
    scheme = ono.CrankNicolsonGalerkin(
        ono.TruncatedLine(-10, 10, 64), weight=ono.Unweighted(), terms=ono.Damping(rate=0.1))
    state = scheme.project(hump)
    before = scheme.invariants(state).momentum
    scheme.advance(state, until=1, max_step=0.002)
    assert scheme.invariants(state).momentum == pytest.approx(before * np.exp(-0.2), rel=1e-5)


def test_local_errors_are_those_of_the_window():
    scheme = ono.CrankNicolsonGalerkin(ono.Periodic(0, 1, 8))
    zero = scheme.project(np.zeros_like)
    assert ono.local_error_norms(scheme, zero, lambda x: x, 0.1, 0.7).l2 == pytest.approx(np.sqrt(0.114))


def test_a_study_finds_the_rate_of_the_theorem(tmp_path):
    scheme = ono.CrankNicolsonGalerkin(
        ono.TruncatedLine(-8, 8, 8), weight=ono.CutoffWeight(radius=4), terms=[ono.Absorbing()])
    study = ono.convergence_study(scheme, box, elements=[192, 384], until=0.25, step=lambda dx: dx**2 / 4,
                                  window=(-4, 4), breaks=[-1, 1], plot=tmp_path / "rates.png")
    assert 1.5 < study.attrs["order"] < 2.5
    assert study.rate[1] == pytest.approx(study.attrs["order"])
    assert (tmp_path / "rates.png").stat().st_size > 1000


def test_numpys_false_stops_a_run():
    scheme = ono.CrankNicolsonGalerkin(ono.Periodic(-10, 10, 64))
    state = scheme.project(hump)
    assert scheme.advance(state, until=5, observer=lambda now: np.float64(now.time) < 1) is None
    assert 1 <= state.time < 1.5


def test_wrapping_is_named():
    scheme = ono.CrankNicolsonGalerkin(ono.TruncatedLine(-8, 8, 128))
    with pytest.warns(ono.OnoWarning, match="wrap round"):
        scheme.advance(scheme.project(hump), until=3)


@pytest.mark.parametrize("error, words, options", [
    (TypeError, "ono.solve takes all", {"equation": ono.Benjamin()}),
    (TypeError, "weight must be", {"weight": hump}),
    (ValueError, "radius", {"weight": ono.CutoffWeight(-1)}),
    (ValueError, "does not match", {"weight": ono.FunctionWeight(lambda x: x + 20, lambda x: 2)}),
    (ZeroDivisionError, "zero", {"weight": ono.FunctionWeight(lambda x: 1 / 0, lambda x: 0)}),
    (ValueError, "from 1 to 2", {"equation": ono.FractionalKdV(0.5)}),
    (ValueError, "Rotation", {"terms": [ono.Rotation(1)]}),
])
def test_bad_policies_are_refused(error, words, options):
    with pytest.raises(error, match=words):
        ono.CrankNicolsonGalerkin(ono.TruncatedLine(-8, 8, 16), **options)


def test_absorbing_needs_a_truncated_line():
    with pytest.raises(ValueError, match="TruncatedLine"):
        ono.CrankNicolsonGalerkin(ono.Periodic(0, 1, 8), terms=[ono.Absorbing()])
    with pytest.raises(ValueError, match="TruncatedLine"):
        ono.solve(ono.Line(-1, 1), hump, until=1, terms=[ono.Absorbing()])
