#pragma once

// Trials with smooth data that decay or repeat. Each returns whether it has a reference.

#include <ono/exact/explicit_formula.hpp>

#include "tests/solve/trials/draws.hpp"

namespace trials {

class SmoothFamilies : public Draws {
 public:
  using Draws::Draws;

  bool humps_on_circle() {
    choose_equation(choose_speed(), note("dispersion", sign() * between(0.3, 2)));
    choose_times(between(0.1, 40));
    trial.method = chance(0.3) ? std::optional(ono::SolveMethod::time_stepping) : std::nullopt;
    return on_circle(humps(trial.power == 2 ? 2.5 : 0.7));
  }

  bool terms_on_circle() {
    choose_equation(choose_speed());
    const auto terms = 1 + random() % 7;
    if ((terms & 1U) != 0) {
      choose_damping();
    }
    choose_times(between(1, 30));
    const double until = trial.times.back();
    if ((terms & 2U) != 0) {
      const double duration = note("pulse", between(0.2, 100));
      trial.source = [=, height = note("source", between(1e-3, 0.5)) / std::min(duration, std::abs(until)),
                      middle = until * uniform(0, 1),
                      frequency = chance(0.5) ? 0 : between(0.3, 3)](double x, double t) {
        return height * std::exp(-x * x / 3 - std::pow((t - middle) / duration, 2)) * std::cos(frequency * t);
      };
    }
    if ((terms & 4U) != 0) {
      const auto ramp = [&](double last) {
        return [=](double t) { return 1 + (last - 1) * (1 - std::cos(pi * t / until)) / 2; };
      };
      trial.varying.nonlinearity = ramp(note("last nonlinearity", uniform(-1, 2)));
      trial.varying.dispersion =
          chance(0.6) ? ramp(note("last dispersion", chance(0.85) ? between(0.3, 2) : -1)) : Function();
    }
    return on_circle(trial.source && chance(0.5) ? [](double) { return 0.0; }
                                                 : humps(trial.power == 2 ? 1.5 : 0.6));
  }

  /// Over 10² to 10⁵ periods, at a height whose shift of frequency is from a little below the tolerance to
  /// large.
  bool weak_waves() {
    choose_equation(choose_speed());
    const double periods = note("periods", between(1e2, 1e5));
    trial.tolerance = std::max(trial.tolerance, 1e-12 * periods);
    trial.b = 2 * pi;
    choose_times(2 * pi * periods / std::abs(trial.symbol(1) - trial.symbol(0)));
    const double gap = std::abs(trial.symbol(2) - trial.symbol(1));
    const double height =
        note("height", std::min(std::sqrt(between(trial.tolerance, 100) / periods), 0.1 * gap));
    trial.method = chance(0.7) ? std::optional(ono::SolveMethod::time_stepping) : std::nullopt;
    if (periods < 1000 && chance(0.7)) {
      trial.data = [=, second = note("second", chance(0.5) ? 0 : 0.5)](double x) {
        return height * (std::cos(x) + second * std::sin(2 * x));
      };
      return collocate(0, 2 * pi, 16, 0.4);
    }
    set_stokes_wave(trial, height);
    return true;
  }

  /// Steep waves of permanent form, and any data under Benjamin–Ono.
  bool long_runs() {
    const double speed = choose_speed();
    choose_times(between(30, 3000));
    trial.tolerance = std::max(trial.tolerance, 1e-15 * trial.times.back() * trial.times.back());
    trial.reference_error = 1e-14 * std::abs(trial.times.back());
    trial.a = -30;
    trial.b = 30;
    if (chance(0.5)) {
      use("KdV", ono::KdV{speed});
      const ono::KdVSoliton wave{note("soliton", between(1.3, 3))};
      set_wave([=](double x, double t) { return wave(std::remainder(x - (speed + wave.speed) * t, 60), 0); },
               24 * std::pow(wave.speed, 1.5));
      return true;
    }
    use("Benjamin-Ono", ono::BenjaminOno{speed});
    if (chance(0.4)) {
      const ono::PeriodicWave wave{note("wave", between(0.12, 1)), 60};
      set_wave([=](double x, double t) { return wave(x - speed * t, t); }, 8 * pi * wave.speed);
      trial.method = chance(0.5) ? std::optional(ono::SolveMethod::time_stepping) : std::nullopt;
      return true;
    }
    // The formula checks only the steps.
    trial.method = ono::SolveMethod::time_stepping;
    trial.data = humps(1);
    const ono::ExplicitFormula formula(ono::Periodic{-30, 30, 512}, trial.data);
    trial.norm =
        std::sqrt(120 * formula.coefficients(0).squaredNorm() - 60 * std::norm(formula.coefficients(0)[0]));
    trial.exact = [=, times = trial.times](const ono::Vector<double>& x, std::size_t j) {
      return ono::Vector<double>((x.array() - speed * times[j]).unaryExpr(formula.at(times[j])));
    };
    return std::abs(trial.times.back()) < 1000;
  }

  void set_wave(const Field& u, double squares) {
    trial.data = [u](double x) { return u(x, 0); };
    trial.norm = std::sqrt(squares);
    set_exact(trial, u);
  }

  bool solitons_on_line() {
    const double speed = choose_speed() * 10;
    choose_times(between(1, 150));
    trial.tolerance = std::max(trial.tolerance, 1e-9);
    trial.reference_error = 1e-12;
    const double fast = note("soliton", between(0.3, 1.2));
    const auto moving = [=](const auto& wave) {
      return [=](double x, double t) { return wave(x - speed * t, t); };
    };
    const auto kind = random() % 4;
    if (kind == 0) {
      use("KdV", ono::KdV{speed});
      set_wave(moving(ono::KdVSoliton{fast}), 24 * std::pow(fast, 1.5));
    } else if (kind == 1) {
      const double angle = between(0.8, 2);
      use("ILW", ono::IntermediateLongWave{angle / fast, speed});
      set_wave(moving(ono::IntermediateLongWaveSoliton{angle / fast, fast}),
               8 * fast * (1 - angle / std::tan(angle)));
    } else {
      use("Benjamin-Ono", ono::BenjaminOno{speed});
      const double slow = kind == 2 ? 0 : note("and", fast * uniform(0.3, 0.8));
      set_wave(moving(kind == 2 ? ono::MultiSoliton{{fast, 0}}
                                : ono::MultiSoliton{{fast, 0}, {slow, uniform(-20, 20)}}),
               8 * pi * (fast + slow));
    }
    choose_window((speed + fast) * trial.times.back() * (chance(0.7) ? 1 : uniform(0, 1)));
    return true;
  }

  bool linear_on_line() {
    const double speed = choose_speed();
    choose_equation(speed, sign());
    trial.nonlinearity = 0;
    if (chance(0.6)) {
      choose_damping();
      // The tails of a damping of low order fall so slowly that tighter tolerances take too many unknowns.
      trial.tolerance =
          std::max(trial.tolerance, trial.damping.order > 0 && trial.damping.order < 1 ? 1e-7 : 0);
    }
    choose_times(between(0.3, 60));
    set_linear(trial, note("wide", between(1, 4)), chance(0.4) ? note("carrier", between(0.3, 2)) : 0);
    choose_window(speed * trial.times.back() * uniform(0, 1));
    return true;
  }

  /// A source that switches a soliton on, and perhaps off again: u = h(t) U needs g = h' U + (h² − h) U U_x.
  bool sources_on_line() {
    const double speed = choose_speed();
    const bool deep = chance(0.5);
    deep ? use("Benjamin-Ono", ono::BenjaminOno{speed}) : use("KdV", ono::KdV{speed});
    choose_times(between(5, 60));
    trial.tolerance = std::max(trial.tolerance, 1e-8);
    trial.reference_error = 1e-12;
    const double until = trial.times.back();
    const double c = note("soliton", between(0.3, 1));
    const double duration = note("switched in", std::abs(until) * between(2e-3, 0.04)) * (until > 0 ? 1 : -1);
    const double on = until * uniform(0.25, 0.6);
    const double off = chance(0.3) ? until * uniform(0.7, 1) : 100 * until;
    const auto h = [=](double t) {
      return (std::erfc((on - t) / duration) - std::erfc((off - t) / duration)) / 2;
    };
    const auto wave = [=](double x, double t) {
      const double s = x - (speed + c) * t;
      const double u =
          deep ? 4 * c / (1 + c * c * s * s) : 3 * c / std::pow(std::cosh(std::sqrt(c) * s / 2), 2);
      return std::pair(u, deep ? -u * u * c * s / 2 : -u * std::sqrt(c) * std::tanh(std::sqrt(c) * s / 2));
    };
    trial.source = [=](double x, double t) {
      const double rate =
          (std::exp(-std::pow((t - on) / duration, 2)) - std::exp(-std::pow((t - off) / duration, 2))) /
          (std::sqrt(pi) * duration);
      const auto [u, slope] = wave(x, t);
      return rate * u + (h(t) * h(t) - h(t)) * u * slope;
    };
    set_wave([=](double x, double t) { return h(t) * wave(x, t).first; },
             deep ? 8 * pi * c : 24 * std::pow(c, 1.5));
    trial.data = [](double) { return 0.0; };
    choose_window((speed + c) * until * uniform(0.8, 1));
    return true;
  }

  /// Against a circle so long that no wave comes round, and its tails are below the tolerance.
  bool humps_on_line() {
    const bool smooth = choose_equation(chance(0.5) ? 0 : note("speed", uniform(-1, 1)));
    trial.tolerance = note("then", between(smooth ? 1e-8 : 1e-5, 1e-2));
    if (chance(0.3)) {
      trial.damping = {note("damping", between(3e-3, 0.3)), note("of order", chance(0.5) ? 0 : 2)};
    }
    choose_times(between(0.5, 15));
    trial.data = humps(trial.power == 2 ? 1.5 : 0.6);
    choose_window(0);
    const double until = std::abs(trial.times.back());
    const double k = 2 - std::log10(trial.tolerance) * 0.6;
    const double half = 250 + 1.5 * std::abs(trial.symbol(k) - trial.symbol(0)) * until;
    trial.reference_error = smooth ? 0 : 1e-7 * until;
    return collocate(-half, half, ono::detail::fast_length(static_cast<ono::Index>(0.8 * k * half)), 0.3);
  }

  /// Linear, with a source that drives another mode at or near its own frequency, over many of its periods.
  bool driven_waves() {
    choose_equation(choose_speed());
    trial.nonlinearity = 0;
    trial.b = 2 * pi;
    const double k = note("mode", static_cast<double>(2 + random() % 8));
    const double frequency = k * trial.symbol(k);
    choose_times(note("periods", between(10, 2000)) * 2 * pi / std::max(std::abs(frequency), k));
    const double until = trial.times.back();
    const double detuning = chance(0.6) ? 0 : note("detuned by", sign() * between(0.3, 100)) / until;
    set_driven(trial, k, frequency + detuning, note("growth", between(trial.tolerance / 10, 1)) / until,
               note("standing", chance(0.5) ? 1 : 0));
    return true;
  }
};

}  // namespace trials
