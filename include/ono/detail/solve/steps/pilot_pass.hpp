#pragma once

#include <algorithm>
#include <optional>

#include <ono/detail/solve/steps/discretisation.hpp>
#include <ono/detail/solve/steps/pass.hpp>

namespace ono::detail {

/// Errors count against the largest ‖u‖ of the whole run, and what a source makes of that is only a guess: it
/// may relax u towards a level, or cancel itself. So one pass goes ahead until it has seen that norm, or else
/// lowers it to what it has seen.
class PilotPass {
 public:
  PilotPass(const ProblemScales& scales, Discretisation& discretisation, Work& work)
      : scales_(scales),
        discretisation_(discretisation),
        work_(work),
        is_done_(scales.norm <= scales.norm_of_data) {}

  bool is_done() const { return is_done_; }

  /// Does a little of that.
  void advance() {
    if (!pass_) {
      pass_.emplace(*discretisation_.grids, discretisation_.coarse_plan(1), work_);
    }
    const double until = scales_.problem.options.until;
    const double pause = work_.spent + work_.portion();
    bool has_ended = work_.spent > tuning::share_of_side_runs * work_.limit;
    try {
      const auto pauses = [&] { return seen() >= discretisation_.norm || work_.spent > pause; };
      has_ended |= pass_->advance(until, pauses) == until;
    } catch (const Refused&) {
      has_ended = true;  // The passes will find the reason for themselves.
    }
    if (has_ended || seen() >= discretisation_.norm) {
      is_done_ = tuning::norm_far_off * seen() >= discretisation_.norm;
      discretisation_.norm = std::min(discretisation_.norm, seen());
      pass_.reset();
    }
  }

 private:
  double seen() const { return std::max(scales_.norm_of_data, pass_->state.detail_memory.errors.norm); }

  const ProblemScales& scales_;
  Discretisation& discretisation_;
  Work& work_;
  bool is_done_;
  std::optional<Pass> pass_;
};

}  // namespace ono::detail
