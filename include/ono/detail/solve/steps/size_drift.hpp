#pragma once

#include <algorithm>
#include <cmath>

#include <ono/detail/base/numbers.hpp>

namespace ono::detail {

/// How far the errors that steps make in the size of u have added up. Those of a lone soliton all do. Those
/// made as humps meet are mostly undone as they part, and on a long run need not keep the steps short.
class SizeDrift {
 public:
  void add(double error) {
    net_ += error;
    farthest_ = std::max(farthest_, abs(net_));
    gross_ += abs(error);
    ++steps_;
  }

  /// The part of such an error that is expected to last.
  double lasting() const {
    constexpr double margin = 2;    // More of it lasts once the steps are longer.
    constexpr double least = 0.03;  // That doubles them, and the other errors take over.
    constexpr Index telling = 500;  // Fewer steps may be those of one meeting, and are soon done anyway.
    return steps_ >= telling && gross_ > 0 ? std::clamp(margin * farthest_ / gross_, least, 1.0) : 1;
  }

 private:
  double net_ = 0;
  double farthest_ = 0;  // The largest |net|, which may itself pass through zero.
  double gross_ = 0;
  Index steps_ = 0;
};

}  // namespace ono::detail
