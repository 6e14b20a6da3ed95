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
#include <ono/detail/solve/line/line_geometry.hpp>
#include <ono/detail/solve/steps/stepped_passes.hpp>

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
    enlist<SteppedPasses>(SolveMethod::time_stepping);
    require(
        std::any_of(methods_.begin(), methods_.end(), [](const Entry& entry) { return entry.is_open; }),
        "the explicit formula is only for Benjamin-Ono on a Circle, with dispersion and without added terms");
    choose();
  }

  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  bool is_done() const { return next_ == problem.options.times.size(); }
  SolveMethod kind() const { return chosen_->kind; }
  const Method& method() const { return *chosen_->method; }
  double predicted_work() const { return work.spent + method().predicted_work(next_); }
  double time() const { return method().time().value_or(problem.options.times[next_ == 0 ? 0 : next_ - 1]); }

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
    std::optional<Profile> profile;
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
  }

  /// A method that is restored on its way goes on from there.
  void serialise(Archive& archive) {
    for (Entry& entry : methods_) {
      entry.method->serialise(archive, is_done() ? problem.options.until : problem.options.times[next_]);
      if (archive.reads() && entry.is_open &&
          problem.elapsed(entry.method->time().value_or(problem.options.start)) > 0) {
        chosen_ = &entry;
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

  void choose() {
    std::vector<std::pair<double, Entry*>> open;
    for (Entry& entry : methods_) {
      if (entry.is_open) {
        open.emplace_back(entry.method->predicted_work(next_), &entry);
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
  Entry* chosen_ = nullptr;
  std::optional<Refused> closest_;
  std::size_t next_ = 0;  // Of the times.
};

}  // namespace ono::detail
