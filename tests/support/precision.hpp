#pragma once

#include <filesystem>
#include <limits>

#include <ono/io/checkpoint.hpp>

#include "tests/support/files.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace support {

/// Twenty steps change Q₂ by no more than a few roundings of `Real`, and follow the exact wave. A checkpoint
/// keeps every digit.
template <class S, class Domain>
void expect_every_digit(const Domain& domain, double error) {
  using Real = typename S::Real;
  S scheme(domain);
  const Real before = scheme.invariants(scheme.project(wave.at(0))).momentum;
  const auto state = run(scheme, wave, {.until = 1, .max_step = 0.05});
  const Real drift = scheme.invariants(state).momentum / before - 1;
  EXPECT_NEAR(static_cast<double>(drift / std::numeric_limits<Real>::epsilon()), 0, 100);
  EXPECT_NEAR(static_cast<double>(scheme.evaluate(state, 1)), wave(1.0, 1), error);

  const std::filesystem::path path = scratch_path();
  ono::save_checkpoint(path, scheme, state);
  EXPECT_TRUE(ono::load_checkpoint(path, scheme).coefficients == state.coefficients);
  std::filesystem::remove(path);
}

}  // namespace support
