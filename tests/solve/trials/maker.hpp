#pragma once

// Seeded problems over equation, terms, region, units, amplitude, length of run and tolerance.

#include "tests/sea/shelf_reference.hpp"
#include "tests/solve/trials/smooth_families.hpp"

namespace trials {

class Maker : SmoothFamilies {
 public:
  static constexpr std::size_t family_count = 17;

  Maker(unsigned seed, std::size_t family) : SmoothFamilies(seed), family_(family) {}

  /// The seed picks the family too.
  explicit Maker(unsigned seed) : Maker(seed, seed % family_count) {}

  /// It draws again if a reference would be too costly.
  Trial make() {
    const std::array<std::pair<const char*, bool (Maker::*)()>, family_count> families{{
        {"humps on a circle", &Maker::humps_on_circle},
        {"terms on a circle", &Maker::terms_on_circle},
        {"weak waves", &Maker::weak_waves},
        {"long runs", &Maker::long_runs},
        {"solitons on a line", &Maker::solitons_on_line},
        {"linear on a line", &Maker::linear_on_line},
        {"sources on a line", &Maker::sources_on_line},
        {"humps on a line", &Maker::humps_on_line},
        {"driven waves", &Maker::driven_waves},
        {"rotation and drag", &Maker::rotation_and_drag},
        {"bores", &Maker::bores},
        {"samples", &Maker::samples},
        {"own symbols", &Maker::own_symbols},
        {"linear jumps", &Maker::linear_jumps},
        {"rough data", &Maker::rough_data},
        {"late times", &Maker::late_times},
        {"predict", &Maker::predictions},
    }};
    for (bool made = false; !made;) {
      trial = {};
      name.str(families.at(family_).first);
      name.seekp(0, std::ios::end);
      name.precision(3);
      trial.tolerance = note("tolerance", between(1e-10, 1e-2));
      made = (this->*families.at(family_).second)();
    }
    if (chance(0.6) && !trial.predicts) {
      trial.length = note("length", between(1e-3, 1e5));
      trial.duration = note("duration", between(1e-3, 1e5));
      trial.height = note("height", between(1e-4, 1e3) * sign());
      trial.first_place = trial.length * uniform(-50, 50);
      trial.first_time = trial.duration * uniform(-5, 5);
      // Other units round the places, the times and the coefficients.
      trial.reference_error += 1e-15 * (100 + std::abs(trial.times.back()) * (1 + std::abs(trial.symbol(1))));
    }
    trial.name = name.str();
    return trial;
  }

 private:
  void loosen_to(double least) { trial.tolerance = note("then", between(least, 1e-2)); }

  bool rotation_and_drag() {
    choose_equation(choose_speed());
    const auto terms = 1 + random() % 3;
    trial.rotation = (terms & 1U) != 0 ? note("rotation", sign() * between(1e-3, 0.3)) : 0;
    trial.drag = (terms & 2U) != 0 ? note("drag", between(1e-2, 0.5)) : 0;
    loosen_to(trial.drag > 0 ? 1e-6 : 1e-9);
    choose_times(between(1, 15));
    return (trial.drag == 0 || trial.times.back() > 0) && on_circle(humps(trial.power == 2 ? 1.5 : 0.6));
  }

  /// The front of Burgers's equation, and the kink of modified KdV.
  bool bores() {
    const double speed = choose_speed();
    const double steepness = note("steepness", between(0.3, 1.5));
    const bool viscous = chance(0.5);
    use(viscous ? "Burgers" : "modified KdV", ono::KdV{speed, 1, viscous ? 0.0 : 1.0});
    trial.power = viscous ? 2 : 3;
    trial.nonlinearity = viscous ? 1 : -6;
    trial.damping = {viscous ? 1 / (2 * steepness) : 0, 2};
    loosen_to(1e-7);
    choose_times(between(0.5, 8));
    const double level = viscous ? note("level", uniform(-2, 2)) : 0;
    const double pace = speed + (viscous ? level : -2 * steepness * steepness);
    const double height = viscous ? -1 : steepness;
    choose_window(pace * trial.times.back());
    set_wave([=](double x, double t) { return level + height * std::tanh(steepness * (x - pace * t)); },
             std::pow(std::abs(level) + std::abs(height), 2) * std::max(trial.b - trial.a, 1.0));
    return trial.b - trial.a > 5;  // The norm of a bore is that of its height over the window.
  }

  /// So close that they determine the data far below the tolerance, and on a line unevenly spaced.
  bool samples() {
    const bool made = chance(0.5) ? humps_on_circle() : humps_on_line();
    const double half = trial.on_line ? 25 : 22;
    for (int j = 0; j <= 3000; ++j) {
      trial.places.push_back(half * (j + (trial.on_line ? uniform(-0.3, 0.3) : 0)) / 1500 - half);
    }
    return made && trial.tolerance > 1e-8;
  }

  /// Linear waves whose symbol has a narrow bump on a mode, is a table, or jumps. Each mode has its own
  /// phase.
  bool own_symbols() {
    const double half = note("half", between(20, 100));
    const double kappa = pi / half;
    const double place = kappa * std::round(uniform(0.3, 1.5) / kappa);
    const double size = note("size", between(1e-4, 1));
    const double width = note("width", between(1e-5, 0.1));
    const auto kind = random() % 3;
    name << (kind == 0 ? ", bump" : kind == 1 ? ", table" : ", jump");
    trial.symbol = [=, power = chance(0.5) ? 1 : 2](double k) {
      const double below = width * std::floor(k / width);
      return kind == 0   ? std::pow(k, power) + size * std::exp(-std::pow((k - place) / width, 2))
             : kind == 1 ? below * below + (k - below) * (2 * below + width)
                         : std::pow(k, power) + (k > place + kappa / 2 ? size : 0);
    };
    trial.is_tabulated = chance(0.5);
    trial.nonlinearity = 0;
    trial.a = -half;
    trial.b = half;
    choose_times(between(1, 50));
    set_wave(
        [=, symbol = trial.symbol](double x, double t) {
          double sum = 0.5;
          for (double k = kappa; k < 7; k += kappa) {
            sum += std::exp(-k * k) * std::cos(k * x + k * symbol(k) * t);
          }
          return 2 * std::sqrt(pi) / half * sum;
        },
        std::sqrt(2 * pi));
    trial.reference_error = 1e-11;
    return true;
  }

  /// Some boxes, of which the ends may be named as breaks.
  std::vector<std::array<double, 3>> choose_boxes() {
    std::vector<std::array<double, 3>> boxes(1 + random() % 2);
    for (auto& [from, to, height] : boxes) {
      from = note("box from", uniform(-2, 1));
      to = note("to", from + between(0.5, 2.5));
      height = note("high", sign() * between(0.3, 1.5));
      if (chance(0.3)) {
        trial.breaks.insert(trial.breaks.end(), {from, to});
      }
    }
    return boxes;
  }

  void choose_near_window(double speed) {
    trial.on_line = true;
    trial.a = speed * trial.times.back() - note("window from", between(1, 12));
    trial.b = chance(0.1) ? trial.a : trial.a + note("wide", between(3, 20));
  }

  bool linear_jumps() {
    const double speed = note("speed", chance(0.5) ? 0 : uniform(-1, 1));
    const bool deep = chance(0.5);
    deep ? use("Benjamin-Ono", ono::BenjaminOno{speed}) : use("KdV", ono::KdV{speed});
    trial.nonlinearity = 0;
    trial.damping = {chance(0.3) ? note("damping", between(0.01, 0.3)) : 0, 0};
    loosen_to(deep && trial.damping.rate == 0 ? 1e-9 : 1e-7);
    choose_times(between(0.5, 20));
    choose_near_window(speed);
    set_linear_boxes(trial, choose_boxes(), speed, deep);
    return std::abs(trial.times.front()) > 0.2;
  }

  /// The formula and the filtered steps have nothing in common, and each is the reference for the other.
  bool rough_data() {
    use("Benjamin-Ono", ono::BenjaminOno{0, 1, note("dispersion", sign() * between(0.7, 2))});
    choose_times(between(0.5, 4));
    choose_near_window(0);
    trial.data = [boxes = choose_boxes(), slope = note("slope", chance(0.5) ? 0 : uniform(-1, 1))](double x) {
      double sum = 0;
      for (const auto& [from, to, height] : boxes) {
        sum += x > from && x < to ? height * (1 + slope * std::sin(x - from)) : 0;
      }
      return sum;
    };
    const bool by_steps = chance(0.6);
    loosen_to(by_steps ? 1e-4 : 1e-3);
    trial.method = by_steps ? ono::SolveMethod::time_stepping : ono::SolveMethod::explicit_formula;
    return std::abs(trial.times.front()) > 0.4 &&
           set_other_method(trial, by_steps ? 1e-8 : trial.tolerance / 10);
  }

  /// Linear waves against their Fourier integral, and nonlinear ones against steps.
  bool late_times() {
    use("Benjamin-Ono", ono::BenjaminOno{0, 1, sign()});
    trial.method = ono::SolveMethod::explicit_formula;
    trial.on_line = true;
    const bool is_linear = chance(0.5);
    choose_times(is_linear ? between(30, 1000) : between(20, 100));
    trial.a = -note("window from", between(10, 100));
    trial.b = note("to", between(10, 200));
    if (is_linear) {
      trial.nonlinearity = 0;
      set_linear(trial, note("wide", between(1, 3)), chance(0.4) ? note("carrier", between(0.3, 2)) : 0);
    } else {
      loosen_to(1e-5);
      trial.data = humps(1.5);
    }
    return std::abs(trial.times.front()) > 5 && (is_linear || set_other_method(trial, trial.tolerance / 10));
  }

  /// A tide of two harmonics over a shelf of two layers.
  bool predictions() {
    using support::ShelfReference;
    const double period = note("period", between(2500, 6000));
    const double end = note("to", between(3e3, 1.5e4));
    const double latitude = note("latitude", chance(0.5) ? 0 : uniform(-60, 60));
    const double drag = note("drag", chance(0.5) ? 0 : between(5e-4, 5e-3));
    const Function bottom = [end, deep = note("from a depth of", uniform(70, 130)),
                             rise = note("rising", uniform(-20, 25))](double x) {
      return deep - rise * std::tanh(4 * x / end - 2);
    };
    const Function tide = [=, height = note("tide", between(0.3, 2)), second = uniform(0, 0.4)](double t) {
      return height * (std::sin(2 * pi * t / period) + second * std::cos(4 * pi * t / period));
    };
    loosen_to(drag > 0 ? 1e-4 : 1e-6);
    const ono::Vector<double> times =
        ono::Vector<double>::LinSpaced(ShelfReference::points + 1, 0, -period).head(ShelfReference::points);
    const ShelfReference reference(bottom, period, 2 * 7.292115e-5 * std::sin(latitude * pi / 180), drag);
    const ono::Vector<double> exact = reference.carry(times.unaryExpr(tide), end, 400);
    trial.reference_error =
        (reference.carry(times.unaryExpr(tide), end, 200) - exact).norm() / exact.norm() / 4;
    trial.predicts = [=, tolerance = trial.tolerance] {
      const ono::Prediction far = ono::predict(support::interface_at(30), bottom, tide,
                                               {.from = 0,
                                                .to = period,
                                                .places = {end},
                                                .tolerance = tolerance,
                                                .latitude = latitude,
                                                .drag = drag});
      const double norm = std::max(exact.norm(), far.section(end).gain * times.unaryExpr(tide).norm());
      return std::pair((far.values(end, times.array() + far.delay(end)) - exact).norm() / norm, far.error());
    };
    return trial.reference_error < trial.tolerance / 10;
  }

  std::size_t family_;
};

}  // namespace trials
