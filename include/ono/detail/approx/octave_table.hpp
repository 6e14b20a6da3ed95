#pragma once

#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include <ono/detail/approx/function.hpp>

namespace ono::detail {

/// A function of k > 0 that is costly and known to be smooth. It is interpolated an octave at a time, when
/// that is first needed, and from any thread.
class OctaveTable {
 public:
  OctaveTable(Vectorised f, double accuracy) : f_(std::move(f)), accuracy_(accuracy) {}

  double operator()(double k) {
    const int exponent = std::ilogb(k);
    const std::lock_guard lock(mutex_);
    const std::vector ends{std::ldexp(1.0, exponent), std::ldexp(2.0, exponent)};
    const Function& octave =
        octaves_.try_emplace(exponent, f_, ends, accuracy_, tuning::halvings_of_modes).first->second;
    return octave.error <= accuracy_ ? octave(k) : f_(k);
  }

 private:
  Vectorised f_;
  double accuracy_;
  std::mutex mutex_;
  std::map<int, Function> octaves_;
};

}  // namespace ono::detail
