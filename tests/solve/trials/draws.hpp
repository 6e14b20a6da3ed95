#pragma once

// The random choices that the families of trials have in common.

#include <random>
#include <sstream>

#include "tests/solve/trials/references.hpp"

namespace trials {

class Draws {
 public:
  explicit Draws(unsigned seed) : random(seed) { random.discard(16); }

  // The standard distributions differ between libraries.
  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / std::mt19937::max();
  }
  double between(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  double sign() { return chance(0.5) ? 1 : -1; }

  double note(const char* label, double value) {
    name << ", " << label << ' ' << value;
    return value;
  }

  template <class Equation>
  void use(const char* label, const Equation& equation) {
    name << ", " << label;
    trial.is_benjamin_ono = std::same_as<Equation, ono::BenjaminOno>;
    trial.symbol = [equation](double k) { return equation.symbol(k); };
  }

  /// Returns whether the symbol is smooth at k = 0.
  bool choose_equation(double speed, double dispersion = 1) {
    const auto kind = random() % 7;
    trial.power = kind == 6 ? 3 : 2;
    if (kind <= 1 || kind == 6) {
      use(kind == 6 ? "cubic Benjamin-Ono" : "Benjamin-Ono", ono::BenjaminOno{speed, 1, dispersion});
    } else if (kind == 2) {
      use("KdV", ono::KdV{speed, 1, dispersion});
    } else if (kind == 3) {
      use("ILW", ono::IntermediateLongWave{note("depth", between(0.3, 4)), speed, 1, dispersion});
    } else if (kind == 4) {
      use("fractional", ono::FractionalKdV{note("order", uniform(0.8, 1.9)), speed, 1, dispersion});
    } else {
      use("Benjamin", ono::Benjamin{note("capillarity", between(0.6, 2)), speed, 1, dispersion});
    }
    return kind == 2 || kind == 3;
  }

  double choose_speed() { return chance(0.5) ? 0 : note("speed", sign() * between(0.1, 10)); }

  void choose_times(double until) {
    const double end = note("until", trial.damping.rate == 0 && chance(0.2) ? -until : until);
    for (auto count = random() % 3; count > 0; --count) {
      trial.times.push_back(end * uniform(0, 1));
    }
    trial.times.push_back(end);
    std::sort(trial.times.begin(), trial.times.end(),
              [](double p, double q) { return std::abs(p) < std::abs(q); });
  }

  void choose_damping() {
    const std::array orders{0.0, 0.0, 0.25, 0.5, 1.0, 2.0, uniform(0, 4)};
    trial.damping = {note("damping", between(3e-3, 0.3)), note("of order", orders[random() % orders.size()])};
  }

  void choose_window(double centre) {
    const double width = note("window", chance(0.3) ? (chance(0.3) ? 0 : between(1e-3, 1)) : between(5, 200));
    trial.on_line = true;
    trial.a = note("from", centre + uniform(-1, 0) * width + uniform(-5, 5));
    trial.b = trial.a + width;
  }

  /// One or two, of which some are packets.
  Function humps(double most_height) {
    Function sum = [](double) { return 0.0; };
    for (auto count = 1 + random() % 2; count > 0; --count) {
      const double height = note(
          "hump", (chance(0.7) ? 1 : -1) * (chance(0.3) ? between(1e-5, 0.2) : between(0.2, most_height)));
      const double width = note("wide", between(1, 3));
      const double carrier = chance(0.25) ? note("carrier", between(0.5, 3)) : 0;
      sum = [=, place = uniform(-3, 3)](double x) {
        return sum(x) + height * std::exp(-std::pow((x - place) / width, 2)) * std::cos(carrier * x);
      };
    }
    return sum;
  }

  bool collocate(double a, double b, ono::Index size, double step) {
    return trial.power == 2 ? set_collocated<2>(trial, a, b, size, step)
                            : set_collocated<3>(trial, a, b, size, step);
  }

  bool on_circle(const Function& data) {
    trial.a = -22;
    trial.b = 22;
    trial.data = [data, mean = chance(0.3) ? note("mean", uniform(-1, 1)) : 0](double x) {
      return mean + data(x);
    };
    return collocate(trial.a, trial.b, 192, 0.2);
  }

  std::mt19937 random;
  Trial trial;
  std::ostringstream name;
};

}  // namespace trials
