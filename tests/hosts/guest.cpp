// What must work under any host's compiler, macros and flags. The test includes all headers before this.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <limits>
#include <numbers>
#include <stdexcept>

#include <ono/io/checkpoint.hpp>
#include <ono/io/read_samples.hpp>
#include <ono/ono.hpp>

namespace guest {

using Paper = ono::CrankNicolsonGalerkin<ono::Hermite3>;
using Spectral = ono::Galerkin<ono::Fourier, ono::ExponentialGauss<4>, ono::Precision<long double>>;

const ono::PeriodicWave wave{.speed = 0.25, .period = 30};

bool carries_a_wave(ono::Index elements) {
  Paper scheme(ono::Periodic{-15, 15, elements});
  auto state = scheme.project(wave.at(0));
  scheme.advance(state, {.until = 1, .max_step = 0.05});
  return ono::error_norms(scheme, state, wave.at(1)).relative_l2 < 1e-3;
}

bool runs_on_two_threads() {
  const auto work = [] { return carries_a_wave(32) && carries_a_wave(34) && carries_a_wave(37); };
  auto other = std::async(std::launch::async, work);
  return work() && other.get();
}

template <class Call>
bool is_refused(const Call& call) {
  try {
    call();
  } catch (const std::invalid_argument&) {
    return true;
  }
  return false;
}

bool catches_nan() {
  const volatile double nan = std::strtod("nan", nullptr);
  Paper scheme(ono::Periodic{-15, 15, 16});
  auto state = scheme.project(wave.at(0));
  auto spoilt = state;
  spoilt.coefficients[3] = nan;
  return is_refused([&] { scheme.project([&](double) { return nan; }); }) &&
         is_refused([&] { scheme.advance(state, {.until = nan}); }) &&
         is_refused([&] { scheme.advance(state, {.until = 1, .max_step = double{nan}}); }) &&
         is_refused([&] { scheme.step(spoilt, 0.1); });
}

bool keeps_all_digits_in_a_checkpoint() {
  Spectral scheme(ono::Periodic{-15, 15, 32});
  auto state = scheme.project(wave.at(0));
  scheme.advance(state, {.until = 1.0L / 3, .tolerance = 1e-9});
  ono::save_checkpoint("guest.checkpoint", scheme, state);
  const auto loaded = ono::load_checkpoint("guest.checkpoint", scheme);
  return loaded.time == state.time && loaded.coefficients == state.coefficients &&
         ono::error_norms(scheme, state, wave.at(1.0 / 3)).relative_l2 < 1e-5;
}

bool reads_numbers() {
  const ono::Samples samples = ono::parse_samples("x;u\n0;0,1\n1;1e-3\n2;2,5\n3;-4\n");
  return samples.u == std::vector{0.1, 1e-3, 2.5, -4.0};
}

/// The squares of the indices of so long a transform overflow an `int`.
bool transforms_a_large_prime_length() {
  const ono::Galerkin<ono::Fourier> scheme(ono::Periodic{0, 1, 50021});
  const auto cosine = [](double x) { return std::cos(6 * std::numbers::pi * x); };
  const auto state = scheme.from_values(ono::Vector<double>(scheme.grid().unaryExpr(cosine)));
  return std::abs(scheme.evaluate(state, 0.1) - cosine(0.1)) < 1e-10;
}

}  // namespace guest

int main() {
  const auto check = [](const char* name, bool passed) {
    std::printf("%s: %s\n", name, passed ? "ok" : "FAILED");
    return passed ? 0 : 1;
  };
  return check("threads", guest::runs_on_two_threads()) + check("NaN", guest::catches_nan()) +
         check("checkpoint", guest::keeps_all_digits_in_a_checkpoint()) +
         check("numbers", guest::reads_numbers() && guest::transforms_a_large_prime_length());
}
