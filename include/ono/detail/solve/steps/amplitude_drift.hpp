#pragma once

#include <algorithm>
#include <cmath>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/tuning.hpp>

namespace ono::detail {

/// How far the errors that steps make in the size of u have added up. Those of a lone soliton all do. Those
/// made as humps meet are mostly undone as they part, and on a long run need not keep the steps short.
class AmplitudeDrift {
 public:
  void add(double error) {
    net_ += error;
    farthest_ = std::max(farthest_, abs(net_));
    gross_ += abs(error);
    ++steps_;
  }

  /// The part of such an error that is expected to last. That is twice what has, since the steps will be
  /// longer.
  double lasting() const {
    return steps_ >= tuning::steps_to_show_drift && gross_ > 0
               ? std::clamp(2 * farthest_ / gross_, tuning::least_lasting_drift, 1.0)
               : 1;
  }

 private:
  double net_ = 0;
  double farthest_ = 0;  // The largest |net|, which may itself pass through zero.
  double gross_ = 0;
  Index steps_ = 0;
};

}  // namespace ono::detail
