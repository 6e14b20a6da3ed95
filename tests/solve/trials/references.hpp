#pragma once

// Solutions by other means than those of `solve`.

#include <complex>
#include <memory>
#include <numbers>
#include <vector>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/airy.hpp>

#include "tests/solve/trials/trial.hpp"

namespace trials {

inline constexpr double pi = std::numbers::pi;

inline double norm_near_zero(const Function& u) {
  return ono::Vector<double>(ono::Vector<double>::LinSpaced(40001, -20, 20).unaryExpr(u)).norm() *
         std::sqrt(1e-3);
}

inline void set_exact(Trial& trial, const Field& u) {
  trial.exact = [u, times = trial.times](const ono::Vector<double>& x, std::size_t j) {
    return ono::Vector<double>(x.unaryExpr([&](double point) { return u(point, times[j]); }));
  };
}

/// By Gauss collocation, which treats the dispersion like any other term, without aliasing and with fixed
/// steps. Those are halved, and the unknowns raised, until two runs agree far below the tolerance. Returns
/// whether they did at a bearable cost.
template <int p>
bool set_collocated(Trial& trial, double a, double b, ono::Index size, double step) {
  using Scheme = ono::Galerkin<ono::Fourier, ono::GaussCollocation<6>, Model<p>, ono::Damping, ono::Forcing,
                               ono::Varying, ono::Rotation, ono::Drag>;
  constexpr double most_work = 1.5e6;
  const ono::Forcing source{trial.source ? trial.source : [](double, double) { return 0.0; }};
  std::vector<ono::Vector<double>> coarse;
  const ono::Vector<double> points = ono::Vector<double>::LinSpaced(400, a, b);
  for (step = std::min(step, std::abs(trial.times.back()) / 8);
       static_cast<double>(size) * std::abs(trial.times.back()) / step < most_work; step /= 2) {
    const auto scheme = std::make_shared<Scheme>(
        ono::Periodic{a, b, size}, Model<p>{trial.symbol, trial.nonlinearity}, trial.damping, source,
        trial.varying, ono::Rotation{trial.rotation}, ono::Drag{trial.drag});
    ono::State state = scheme->project(trial.data);
    std::vector<ono::State> states;
    trial.norm = scheme->weighted_norm(state);
    try {
      for (const double time : trial.times) {
        scheme->advance(state, {.until = time, .max_step = step}, [&](const ono::State& now) {
          trial.norm = std::max(trial.norm, scheme->weighted_norm(now));
        });
        states.push_back(state);
      }
    } catch (const ono::ConvergenceError&) {
      continue;
    }
    double difference = coarse.empty() ? 1 : 0;
    coarse.resize(states.size(), points);
    for (std::size_t j = 0; j < states.size(); ++j) {
      const ono::Vector<double> values = scheme->evaluate(states[j], points);
      difference = std::max(difference, (values - coarse[j]).norm() * std::sqrt((b - a) / 400) / trial.norm);
      coarse[j] = values;
    }
    const double unresolved = ono::diagnose(*scheme, state).unresolved;
    if (difference < trial.tolerance / 30) {
      trial.reference_error += difference / 4 + 1e-15 * std::abs(trial.times.back()) / step;
      trial.exact = [scheme, states](const ono::Vector<double>& x, std::size_t j) {
        return scheme->evaluate(states[j], x);
      };
      return true;
    }
    size = unresolved > trial.tolerance ? 2 * size : (size * 5 / 4 + 31) / 32 * 32;
  }
  return false;
}

/// Linear waves on the line from exp(−x²/w²) cos(k₀x), by the trapezoidal rule in s, where k = s⁴ smooths the
/// kink of the symbol.
inline void set_linear(Trial& trial, double width, double carrier) {
  trial.data = [=](double x) { return std::exp(-x * x / (width * width)) * std::cos(carrier * x); };
  trial.norm = std::sqrt(width * std::sqrt(pi / 8) * (1 + std::exp(-carrier * carrier * width * width / 2)));
  trial.reference_error = 1e-12;
  trial.exact = [=, symbol = trial.symbol, damping = trial.damping, times = trial.times](
                    const ono::Vector<double>& x, std::size_t j) {
    const double top = carrier + 11 / width;
    const double phase =
        top * (x.cwiseAbs().maxCoeff() +
               3 * (std::abs(symbol(top) - symbol(0)) + std::abs(symbol(0))) * std::abs(times[j]));
    const int count = 2000 + static_cast<int>(phase);
    const double spacing = std::pow(top, 0.25) / count;
    ono::Vector<double> u = ono::Vector<double>::Zero(x.size());
    for (int i = 1; i <= count; ++i) {
      const double s = i * spacing;
      const double k = s * s * s * s;
      const double spectrum = width / std::sqrt(4 * pi) *
                              (std::exp(-std::pow(width * (k - carrier), 2) / 4) +
                               std::exp(-std::pow(width * (k + carrier), 2) / 4));
      const double weight = 4 * s * s * s * spacing * spectrum *
                            std::exp(-damping.rate * std::pow(k, damping.order) * times[j]);
      std::complex<double> wave = std::polar(weight, k * (x[0] + symbol(k) * times[j]));
      const std::complex<double> next =
          std::polar(1.0, k * (x[x.size() - 1] - x[0]) / static_cast<double>(x.size() - 1));
      for (double& value : u) {
        value += wave.real();
        wave *= next;
      }
    }
    return u;
  };
}

/// Linear waves from boxes, each given by its ends and its height. The slope of the wave from one step is
/// Airy's function under KdV, and a chirp under Benjamin–Ono. It is integrated from the step, where the wave
/// is known.
inline void set_linear_boxes(Trial& trial, const std::vector<std::array<double, 3>>& boxes, double speed,
                             bool deep) {
  const auto of_step = [deep](double x, double t) {
    const double y = x / (deep ? std::copysign(std::sqrt(std::abs(t)), t) : std::cbrt(3 * t));
    const auto slope = [deep](double s) {
      // (1/π) ∫ cos(ks + k²) dk over k > 0, along the ray on which that decays.
      const auto on_ray = [s](double r) {
        return std::real(
            std::exp(std::complex(-r * r, pi / 4) + std::abs(s) * r * std::polar(1.0, 3 * pi / 4)));
      };
      const double right =
          deep ? boost::math::quadrature::gauss<double, 30>::integrate(on_ray, 0, 6 / (1 + std::abs(s) / 8)) /
                     pi
               : 0;
      return !deep   ? boost::math::airy_ai(s)
             : s > 0 ? right
                     : std::cos(pi / 4 - s * s / 4) / std::sqrt(pi) - right;
    };
    double sum = deep ? 0.75 : 2.0 / 3;
    const int cells = 1 + static_cast<int>(std::abs(y) * (1 + std::abs(y)) / 30);
    for (int j = 0; j < cells; ++j) {
      sum += boost::math::quadrature::gauss<double, 30>::integrate(slope, y * j / cells, y * (j + 1) / cells);
    }
    return t > 0 ? sum : 1 - sum;
  };
  const auto sum_of = [boxes](const Function& step, double x) {
    double sum = 0;
    for (const auto& [from, to, height] : boxes) {
      sum += height * (step(x - from) - step(x - to));
    }
    return sum;
  };
  trial.data = [=](double x) { return sum_of([](double y) { return y > 0 ? 1 : 0; }, x); };
  set_exact(trial, [=, rate = trial.damping.rate](double x, double t) {
    return std::exp(-rate * t) * sum_of([&](double y) { return of_step(y, t); }, x - speed * t);
  });
  trial.norm = norm_near_zero(trial.data);
  trial.reference_error = 1e-11;
}

/// By `solve` itself, with the method that the trial does not take. Returns whether that has been affordable.
inline bool set_other_method(Trial& trial, double tolerance) {
  Trial other = trial;
  other.tolerance = tolerance;
  other.method = trial.method == ono::SolveMethod::time_stepping ? ono::SolveMethod::explicit_formula
                                                                 : ono::SolveMethod::time_stepping;
  other.max_work = 2e7;
  try {
    const ono::Solution u = solve_in_units(other);
    trial.exact = [u, times = trial.times](const ono::Vector<double>& x, std::size_t j) {
      return u.values(x, times[j]);
    };
    trial.norm = norm_near_zero(trial.data);
    trial.reference_error = u.error();
    return true;
  } catch (const ono::AccuracyError&) {
    return false;
  }
}

/// Linear waves on a circle from cos x, with the source `strength` [cos(kx + Ωt) + `standing` cos(kx − Ωt)].
inline void set_driven(Trial& trial, double k, double frequency, double strength, double standing) {
  trial.data = [](double x) { return std::cos(x); };
  trial.source = [=](double x, double t) {
    return strength * (std::cos(k * x + frequency * t) + standing * std::cos(k * x - frequency * t));
  };
  const auto response = [k, own = k * trial.symbol(k)](double driving, double x, double t) {
    const double half = (driving - own) / 2;
    return (half == 0 ? t : std::sin(half * t) / half) * std::cos(k * x + (own + half) * t);
  };
  set_exact(trial, [=, first = trial.symbol(1)](double x, double t) {
    return std::cos(x + first * t) +
           strength * (response(frequency, x, t) + standing * response(-frequency, x, t));
  });
  trial.norm = std::sqrt(pi);
  trial.reference_error = 1e-15 * (1 + std::abs(frequency * trial.times.back()));
}

/// The periodic wave of permanent form whose first harmonic is `height` cos x, by Stokes's iteration.
inline void set_stokes_wave(Trial& trial, double height) {
  constexpr int harmonics = 24;
  constexpr int points = 4 * harmonics;
  std::vector<long double> modes(harmonics);
  modes[1] = height;
  long double speed = 0;
  for (int iteration = 0; iteration < 60; ++iteration) {
    std::vector<long double> flux(harmonics);
    for (int j = 0; j < points; ++j) {
      const long double x = 2 * std::numbers::pi_v<long double> * j / points;
      long double u = 0;
      for (std::size_t k = 1; k < modes.size(); ++k) {
        u += modes[k] * std::cos(static_cast<long double>(k) * x);
      }
      for (std::size_t k = 1; k < modes.size(); ++k) {
        flux[k] += trial.nonlinearity * std::pow(u, trial.power) / trial.power *
                   std::cos(static_cast<long double>(k) * x) * 2 / points;
      }
    }
    speed = flux[1] / height - trial.symbol(1);
    for (std::size_t k = 2; k < modes.size(); ++k) {
      modes[k] = flux[k] / (speed + trial.symbol(static_cast<double>(k)));
    }
  }
  const Field wave = [=](double x, double t) {
    const auto phase =
        static_cast<double>(std::remainder(x - speed * t, 2 * std::numbers::pi_v<long double>));
    double u = 0;
    for (std::size_t k = 1; k < modes.size(); ++k) {
      u += static_cast<double>(modes[k]) * std::cos(static_cast<double>(k) * phase);
    }
    return u;
  };
  trial.data = [wave](double x) { return wave(x, 0); };
  trial.norm = std::abs(height) * std::sqrt(pi);
  trial.reference_error = 1e-14;
  set_exact(trial, wave);
}

}  // namespace trials
