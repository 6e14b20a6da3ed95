#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include <ono/detail/solve/circle_formula.hpp>
#include <ono/detail/solve/circle_geometry.hpp>
#include <ono/detail/solve/line/filtered_steps.hpp>
#include <ono/detail/solve/line/line_formula.hpp>

namespace ono::detail {

inline std::unique_ptr<const Geometry> geometry_of(const Problem& problem) {
  if (problem.on_line) {
    return std::make_unique<LineGeometry>(problem);
  }
  return std::make_unique<CircleGeometry>(problem);
}

/// A problem on its way to a tolerance. It hands on the solution at each time once that has been checked. Of
/// the methods that apply it takes the one that is predicted to be quickest, and changes if that proves
/// wrong.
class Scheduler {
 public:
  Scheduler(Problem its_problem, double max_work)
      : problem(std::move(its_problem)), scales(problem, geometry_of(problem)), work{max_work} {
    enlist<CircleFormula>(SolveMethod::explicit_formula);
    enlist<LineFormula>(SolveMethod::explicit_formula);
    enlist<FilteredSteps>(SolveMethod::time_stepping);
    enlist<SteppedPasses>(SolveMethod::time_stepping);
    require(std::any_of(methods_.begin(), methods_.end(), [](const Entry& entry) { return entry.is_open; }),
            "the explicit formula is only for Benjamin-Ono with dispersion and without added terms, and on a "
            "Line for data that decay and are not zero");
    hand_over_early_times();
    choose();
  }

  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  bool is_done() const { return next_ == problem.options.times.size(); }
  SolveMethod kind() const { return chosen_->kind; }
  const Method& method() const { return *chosen_->method; }
  double spent() const { return work.spent + (early_ ? early_->spent() : 0); }
  double predicted_work() const {
    return work.spent + method().predicted_work(own_next()) + (early_ ? early_->predicted_work() : 0);
  }

  double time() const {
    return early_ ? early_->time()
                  : method().time().value_or(problem.options.times[next_ == 0 ? 0 : next_ - 1]);
  }

  double expected_spacing() const {
    const double own = method().expected_spacing(own_next());
    return early_ ? std::min(own, early_->expected_spacing()) : own;
  }

  /// The first corner of the data that is not square-integrable, if there is one. The bound on its growth is
  /// 1/2, less the error of measuring that.
  std::optional<Function::Corner> outside_l2() const {
    const std::vector<Function::Corner>& corners = scales.geometry->data().corners;
    const auto found = std::find_if(corners.begin(), corners.end(),
                                    [](const auto& corner) { return corner.growth > 0.499; });
    return found == corners.end() ? std::nullopt : std::optional(*found);
  }

  /// The method that has come furthest, for a refusal.
  const Method& furthest() const {
    const auto earlier = [](const Entry& p, const Entry& q) {
      return p.method->longest_run < q.method->longest_run;
    };
    return *std::max_element(methods_.rbegin(), methods_.rend(), earlier)->method;
  }

  /// Does a little of the work, and returns the solution if that has reached the next time. Throws `Refused`,
  /// and from then on does so again.
  std::optional<Profile> advance() {
    if (!chosen_->is_open) {
      throw Refused(*closest_);
    }
    if (outside_l2()) {
      throw Refused(Refusal::rough_data);
    }
    std::optional<Profile> profile;
    if (early_) {
      early_->work.budget = work.budget;
      profile = early_->advance();
      next_ += profile ? 1 : 0;
      take_back_if_done();
      return profile;
    }
    try {
      profile = chosen_->method->advance(next_);
    } catch (const Refused& refused) {
      change_method(refused);
    }
    if (profile) {
      profile->error = std::hypot(profile->error, problem.data_uncertainty);
      ++next_;
    }
    return profile;
  }

  void skip_to(double time) {
    for (; !is_done() && (time - problem.options.times[next_]) * problem.direction() >= 0; ++next_) {
    }
    if (early_) {
      early_->skip_to(time);
      take_back_if_done();
    }
  }

  /// A method that is restored on its way goes on from there.
  void serialise(Archive& archive) {
    for (Entry& entry : methods_) {
      entry.method->serialise(archive, is_done() ? problem.options.until : problem.options.times[next_]);
      if (archive.reads() && entry.is_open &&
          problem.elapsed(entry.method->time().value_or(problem.options.start)) > 0) {
        chosen_ = &entry;
        early_.reset();
      }
    }
  }

  const Problem problem;
  const ProblemScales scales;
  Work work;

 private:
  struct Entry {
    SolveMethod kind;
    std::unique_ptr<Method> method;
    bool is_open;  // Whether the user allows it, and it has not refused.
  };

  template <std::derived_from<Method> M>
  void enlist(SolveMethod kind) {
    // Far tighter passes than half of it would hardly change the sum with the uncertainty of the data.
    const double whole = problem.tolerance();
    const double tolerance =
        sqrt(std::max(whole * whole - squared_modulus(problem.data_uncertainty), whole * whole / 4));
    if (M::applies(scales)) {
      methods_.push_back({kind, std::make_unique<M>(Task{scales, tolerance, work}),
                          problem.options.method.value_or(kind) == kind});
    }
  }

  /// The first time that is left to its own methods.
  std::size_t own_next() const { return early_ ? early_->problem.options.times.size() : next_; }

  /// On a line, early times are costly for the methods that late ones need. They may be quicker as a problem
  /// of their own, which may be split in its turn.
  void hand_over_early_times() {
    const std::vector<double>& times = problem.options.times;
    const auto first = std::partition_point(times.begin(), times.end(), [&](double time) {
      return tuning::widening * problem.elapsed(time) <= problem.span();
    });
    const auto least_work = [&](std::size_t next) {
      double least = std::numeric_limits<double>::max();
      for (const Entry& entry : methods_) {
        least = entry.is_open ? std::min(least, entry.method->predicted_work(next)) : least;
      }
      return least;
    };
    if (scales.geometry->is_closed() || methods_.size() < 2 || first - times.begin() < 2 ||
        problem.span() == 0) {
      return;
    }
    const double whole = least_work(0);
    const double late = least_work(static_cast<std::size_t>(first - times.begin()));
    if (whole > tuning::portion && late < tuning::worth_changing * whole) {
      Problem early = problem;
      early.options.times.assign(times.begin(), first);
      early.options.until = first[-1];
      early_ = std::make_unique<Scheduler>(std::move(early), work.limit);
      if (early_->predicted_work() + late > tuning::worth_changing * whole) {
        early_.reset();
      }
    }
  }

  void take_back_if_done() {
    if (early_->is_done()) {
      work.spent += early_->work.spent;
      early_.reset();
    }
  }

  void choose() {
    std::vector<std::pair<double, Entry*>> open;
    for (Entry& entry : methods_) {
      if (entry.is_open) {
        open.emplace_back(entry.method->predicted_work(own_next()), &entry);
      }
    }
    if (open.empty()) {
      throw Refused(*closest_);
    }
    std::sort(open.begin(), open.end());
    chosen_ = open[0].second;
    work.ceiling = open.size() > 1 ? tuning::patience * open[1].first : std::numeric_limits<double>::max();
  }

  /// A method stops for work also when another has come to look quicker, and then stays in the running. If
  /// all refuse, the reason is that of the one that came closest.
  void change_method(const Refused& refused) {
    const bool outpaced =
        refused.reason == Refusal::too_much_work && refused.work - work.spent > work.ceiling;
    if (!outpaced) {
      const auto rank = [](const Refused& r) {
        return std::tuple(r.reason != Refusal::rounding, r.reason != Refusal::too_much_work, r.error, r.work);
      };
      chosen_->is_open = false;
      closest_ = closest_ && rank(*closest_) < rank(refused) ? *closest_ : refused;
    }
    choose();
  }

  std::vector<Entry> methods_;
  std::unique_ptr<Scheduler> early_;  // For the early times, while those last.
  Entry* chosen_ = nullptr;
  std::optional<Refused> closest_;
  std::size_t next_ = 0;  // Of the times.
};

}  // namespace ono::detail
