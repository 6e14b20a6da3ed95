#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <tuple>

#include <ono/detail/solve/formula_passes.hpp>
#include <ono/detail/solve/steps/stepped_passes.hpp>

namespace ono::detail {

/// A problem on its way to a tolerance. It hands on the solution at each time once that has been checked.
/// Where there are two methods it takes the one that is predicted to be quicker, and changes if that proves
/// wrong.
class Refinement {
 public:
  Refinement(const ProblemScales& scales, double max_work)
      : work{max_work}, scales_(scales), problem_(scales.problem), stepped_(scales, tolerance(), work) {
    const std::optional<SolveMethod> asked = problem_.options.method;
    const bool suits = FormulaPasses::suits(problem_);
    require(
        suits || asked != SolveMethod::explicit_formula,
        "the explicit formula is only for Benjamin-Ono on a Circle, with dispersion and without added terms");
    if (suits && asked != SolveMethod::time_stepping) {
      formula_.emplace(scales, tolerance(), work);
    }
    may_step_ = asked != SolveMethod::explicit_formula;
    choose();
  }

  Refinement(const Refinement&) = delete;
  Refinement& operator=(const Refinement&) = delete;

  bool is_done() const { return times_left() == 0; }
  SolveMethod method() const { return method_; }
  Index steps() const { return method_ == SolveMethod::time_stepping ? stepped_.steps() : 0; }

  double predicted_work() const {
    return work.spent + (method_ == SolveMethod::time_stepping ? stepped_.predicted_work(times_left())
                                                               : formula_->predicted_work(times_left()));
  }

  /// The latest solution that steps have reached and checked, at whatever time.
  const std::optional<Profile>& latest() const { return stepped_.latest; }

  /// The longest that steps have run, even if they have started anew since.
  double longest_run() const { return stepped_.longest_run; }

  /// Does a little of the work, and returns the solution if that has reached the next time. Throws `Refused`.
  std::optional<Profile> advance() {
    if (const double rounding = scales_.rounding_error(problem_.span());
        leaves_no_room(rounding, tolerance())) {
      throw Refused::for_rounding(rounding);
    }
    const double time = problem_.options.times[next_];
    std::optional<Profile> profile;
    try {
      profile = method_ == SolveMethod::explicit_formula ? formula_->at(time, times_left())
                                                         : stepped_.advance(time, times_left());
    } catch (const Refused& refused) {
      change_method(refused);
    }
    if (profile) {
      profile->error = std::hypot(profile->error, problem_.data_uncertainty);
      ++next_;
    }
    return profile;
  }

  void skip_to(double time) {
    for (; !is_done() && (time - problem_.options.times[next_]) * problem_.direction() >= 0; ++next_) {
    }
  }

  double time() const {
    return method_ == SolveMethod::time_stepping ? stepped_.time()
                                                 : problem_.options.times[next_ == 0 ? 0 : next_ - 1];
  }

  /// Saves or restores the steps. The formula has nothing to remember.
  template <class Archive>
  void serialise(Archive& archive) {
    stepped_.serialise(archive, is_done() ? problem_.options.until : problem_.options.times[next_]);
    if (may_step_ && stepped_.time() != problem_.options.start && Archive::reads) {
      method_ = SolveMethod::time_stepping;
    }
  }

  Work work;

 private:
  std::size_t times_left() const { return problem_.options.times.size() - next_; }

  /// What the uncertainty of the data leaves for the passes.
  double tolerance() const {
    const double whole = problem_.tolerance();
    constexpr double least_part = 0.5;  // Far tighter passes would hardly change the sum.
    return sqrt(std::max(whole * whole - squared_modulus(problem_.data_uncertainty),
                         squared_modulus(least_part * whole)));
  }

  void choose() {
    constexpr double patience = 3;  // Changing throws away what has been done.
    constexpr double never = std::numeric_limits<double>::max() / patience;
    const double by_formula =
        formula_ ? formula_->predicted_work(times_left() - (next_ == 0 ? 1 : 0)) : never;
    const double by_steps = may_step_ ? stepped_.predicted_work(times_left()) : never;
    method_ = formula_ && (by_formula <= by_steps || !may_step_) ? SolveMethod::explicit_formula
                                                                 : SolveMethod::time_stepping;
    work.ceiling = formula_ && may_step_ ? patience * std::max(by_formula, by_steps) : never;
  }

  /// A method stops for work also when the other has come to look quicker, and then stays in the running. If
  /// both refuse, the reason is that of the one that came closer.
  void change_method(const Refused& refused) {
    const bool outpaced =
        refused.reason == Refusal::too_much_work && refused.work - work.spent > work.ceiling;
    if (!outpaced) {
      if (method_ == SolveMethod::explicit_formula) {
        formula_.reset();
      } else {
        may_step_ = false;
      }
      const auto rank = [](const Refused& r) {
        return std::tuple(r.reason != Refusal::rounding, r.reason != Refusal::too_much_work, r.error, r.work);
      };
      closest_ = closest_ && rank(*closest_) < rank(refused) ? *closest_ : refused;
      if (!formula_ && !may_step_) {
        throw Refused(*closest_);
      }
    }
    choose();
  }

  const ProblemScales& scales_;
  const Problem& problem_;
  SteppedPasses stepped_;
  std::optional<FormulaPasses> formula_;
  bool may_step_ = true;
  SolveMethod method_ = SolveMethod::time_stepping;
  std::optional<Refused> closest_;
  std::size_t next_ = 0;  // Of the times.
};

}  // namespace ono::detail
