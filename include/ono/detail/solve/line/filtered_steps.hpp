#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <ono/detail/solve/line/data_profile.hpp>
#include <ono/detail/solve/line/filter.hpp>
#include <ono/detail/solve/line/line_geometry.hpp>
#include <ono/detail/solve/steps/stepped_passes.hpp>

namespace ono::detail {

/// Data or a source with corners on a line, by steps. The short waves from a corner leave the window at once,
/// so they are filtered away. What they would have done to the long waves as they left falls like K^−(σ+1)
/// with the cut K, for a dispersion of the order σ. So three runs go side by side, each pair of neighbours is
/// extrapolated to an infinite cut, and the two results are compared.
class FilteredSteps final : public Method {
 public:
  static bool applies(const ProblemScales& scales) {
    return !scales.geometry->is_closed() && scales.problem.span() > 0 &&
           (!scales.geometry->data().corners.empty() || !jumps_of_source(scales).empty()) &&
           scales.problem.equation.order(most_unknowns / scales.first_circle.length()) > tuning::least_order;
  }

  explicit FilteredSteps(const Task& task) : Method(task), jumps_(jumps_of_source(scales_)) {}

  double predicted_work(std::size_t next) const override {
    if (runs_.empty()) {
      return guessed_work(next);
    }
    double sum = 0;
    for (const auto& run : runs_) {
      sum += run->steps.predicted_work(run->next);
    }
    return sum;
  }

  double expected_spacing(std::size_t next) const override { return pi<double>() / first_cut(next); }
  Index steps() const override { return runs_.empty() ? 0 : runs_.back()->steps.steps(); }

  std::optional<Profile> advance(std::size_t next) override {
    if (!start_) {
      work_.require(guessed_work(next) / tuning::room_of_advice, 0);
      start_ = profile_of_data(scales_);
      cut_ = first_cut(next);
    }
    if (start_->error > tolerance_) {
      throw Refused(Refusal::too_many_unknowns);
    }
    if (next == 0) {
      return start_;
    }
    const double time = problem_.options.times[next];
    if (runs_.size() < 3) {
      add_run(next);
      return {};
    }
    for (const auto& run : runs_) {
      if (!run->found || run->found->time != time) {
        run->advance(time);
        longest_run = std::max(longest_run, run->steps.longest_run);
        return {};
      }
    }
    Profile profile = extrapolated();
    if (profile.error <= tolerance_) {
      return latest = std::move(profile);
    }
    runs_.pop_front();
    return {};
  }

 private:
  /// A filtered problem on its way. Its first time is the start.
  struct Run {
    Run(Problem its_problem, double its_cut, Work& work)
        : problem(std::move(its_problem)), cut(its_cut), steps(Task{scales, problem.tolerance(), work}) {}

    void advance(double time) {
      for (; found && problem.options.times[next] != time; ++next) {
      }
      if (std::optional<Profile> profile = steps.advance(next)) {
        at_start = found ? at_start : profile->invariants;
        found = std::move(profile);
        ++next;
      }
    }

    Problem problem;
    double cut;
    ProblemScales scales{problem, std::make_unique<LineGeometry>(problem)};
    SteppedPasses steps;
    std::size_t next = 0;
    std::optional<Profile> found;
    Invariants<double> at_start{};
  };

  /// Whether waves of about this wavenumber from the corners are still in the window at a time.
  bool is_seen(double k, double time) const {
    const SolveEquation& equation = problem_.equation;
    const std::vector<Function::Corner>& corners = scales_.geometry->data().corners;
    const auto way = [&](double kappa) {
      constexpr double stride = 1.01;
      return -(stride * equation.dispersion(stride * kappa) - equation.dispersion(kappa)) / (stride - 1) *
             scales_.time_dependence.dispersed(time);
    };
    const auto [low, high] = std::minmax({way(k), way(k / tuning::growth_of_size)});
    const Interval hull{corners.front().place, corners.back().place};
    const Interval window = problem_.window().shifted(-scales_.time_dependence.drift(time));

    return Interval{hull.from + low, hull.to + high}.distance_to(window.joined(hull)) == 0 &&
           damping_.rate_at(k) * problem_.elapsed(time) < -log(tolerance_);
  }

  /// It is well above the waves that are seen, those whose phase the run changes, those whose dispersion
  /// balances the flux, and the data's own.
  double first_cut(std::size_t next) const {
    const Function& data = scales_.geometry->data();
    const double lowest = scales_.data.fundamental();
    const double speed = scales_.nonlinear_speed();

    const auto turned = [&](double k) {
      return k * (abs(problem_.equation.dispersion(k)) + damping_.speed_at(k)) * problem_.span() - 1;
    };
    double cut = tuning::speed_margin * scale_between(turned, lowest, lowest * most_unknowns);
    if (!data.corners.empty()) {
      const std::vector<double>& times = problem_.options.times;
      const auto sooner = [&](double p, double q) {
        return abs(scales_.time_dependence.dispersed(p)) < abs(scales_.time_dependence.dispersed(q));
      };
      const double first = *std::min_element(
          times.begin() + static_cast<std::ptrdiff_t>(std::max<std::size_t>(next, 1)), times.end(), sooner);
      double k = lowest * most_unknowns;
      for (; k > lowest && !is_seen(k, first); k /= tuning::growth_of_size) {
      }
      cut = std::max(cut, k * pow(tolerance_, -1 / (low_pass_order + 2.0)));
    }
    const auto excess = [&](double k) { return scales_.linear_speed(k) - speed; };
    const double balanced =
        speed * problem_.span() > 0 ? scale_between(excess, lowest, lowest * most_unknowns) : 0;
    // What the extrapolation leaves falls by one more power of the cut.
    const double for_tolerance =
        !data.has_jumps() ? 0
                          : tuning::cut_for_flux *
                                pow(tolerance_, -1 / (2 + problem_.equation.order(lowest * most_unknowns)));
    cut = std::max({cut, lowest, std::max(tuning::speed_margin, for_tolerance) * balanced});
    return std::max(cut, wavenumber_of_details());
  }

  /// What the filter takes of the data's own details would have moved the long waves as it left, and no
  /// extrapolation knows of that. Beyond this wavenumber it adds up to less than the tolerance.
  double wavenumber_of_details() const {
    auto effects = scales_.data.beyond_corners();
    for (const Function::Detail& detail : scales_.geometry->data().details) {
      if (!detail.is_at_corner) {  // It may be too fine for the spectrum.
        effects.emplace_back(
            (detail.is_box ? 1 : tuning::samples_of_detail) * pi<double>() / detail.place.length(),
            squared_modulus(detail.size / scales_.norm) * detail.place.length());
      }
    }
    std::sort(effects.rbegin(), effects.rend());
    double sum = 0;
    const auto matters = [&](const std::pair<double, double>& effect) {
      sum +=
          effect.second * std::min(bounded_ratio(scales_.nonlinear_speed(), escape_speed(effect.first)), 1.0);
      return sum > tolerance_;
    };
    const auto found = std::find_if(effects.begin(), effects.end(), matters);
    return found == effects.end() ? 0 : found->first;
  }

  double escape_speed(double k) const { return problem_.equation.group_speed(k) + damping_.speed_at(k); }

  /// The finest run takes most of it. It has about as many steps as its waves have radians while they are
  /// near.
  double guessed_work(std::size_t next) const {
    const double cut = first_cut(next) * pow(tuning::finer_cut, 2);
    const double phase =
        problem_.span() * cut * scales_.nonlinear_speed() + cut * scales_.first_circle.length();
    const double steps = (tuning::price_of_start + phase) * pow(tolerance_, -1 / tuning::mean_order);
    const double size = std::max(cut * scales_.first_circle.length(), tuning::phase_round_circle);
    return tuning::price_of_filtered *
           Work::of_evaluations(steps, static_cast<Index>(std::min<double>(size, most_unknowns)));
  }

  /// By how much the error of a run is smaller than that of the one before.
  double gain() const {
    const bool is_damped = damping_.rate_at(cut_) > abs(cut_ * problem_.equation.dispersion(cut_));
    return pow(tuning::finer_cut,
               is_damped ? damping_.order : 1 + std::max(problem_.equation.order(cut_), tuning::least_order));
  }

  void add_run(std::size_t next) {
    if (cut_ * scales_.first_circle.length() > most_unknowns) {
      throw Refused(Refusal::too_many_unknowns);
    }
    Problem problem = filtered_problem(scales_, jumps_, cut_);
    std::vector<double>& times = problem.options.times;
    times.erase(times.begin() + 1, times.begin() + static_cast<std::ptrdiff_t>(next));
    problem.options.tolerance = std::min(tolerance_, tuning::loosest_aim) * (gain() - 1) / (gain() + 1) / 2;
    runs_.push_back(std::make_unique<Run>(std::move(problem), cut_, work_));
    cut_ *= tuning::finer_cut;
  }

  Profile extrapolated() const {
    const Profile& finest = *runs_[2]->found;
    // A narrow window is widened, so that u is checked over its own scale, as far as all runs have kept it.
    const double spacing = finest.finest_spacing();
    Interval window = problem_.window().at_least(Function::points * spacing);
    for (const auto& run : runs_) {
      window = problem_.window().joined(
          {std::max(window.from, run->found->left), std::min(window.to, run->found->right)});
    }
    const Interval held{std::clamp(finest.left, window.from, window.to),
                        std::clamp(finest.right, window.from, window.to)};
    const std::vector<double> inner =
        ends_of_pieces(held, 1 + static_cast<Index>(held.length() / spacing / 3));
    Profile profile{.time = finest.time, .invariants = finest.invariants};
    Piecewise& u = profile.pieces;
    u.ends = ends_of_pieces(window, 1, inner);
    u.values.resize((std::ssize(u.ends) - 1) * Piecewise::points, 1);
    const Vector<double> x = u.nodes();
    const Vector<double> weights = u.weights();
    const Array<Vector<double>, 3> values{{(*runs_[0]->found)(x), (*runs_[1]->found)(x), finest(x)}};
    const double excess = 1 / (gain() - 1);
    const double difference = norm(tabulate<double>(x.size(), [&](Index j) {
      u.values(j, 0) = values[2][j] + excess * (values[2][j] - values[1][j]);
      return sqrt(weights[j]) * (u.values(j, 0) - values[1][j] - excess * (values[1][j] - values[0][j]));
    }));
    const double of_steps = std::hypot((1 + excess) * finest.error, excess * runs_[1]->found->error);
    profile.error = std::hypot(
        std::max(excess, 1.0) * difference * reciprocal_or_zero(runs_[2]->steps.largest_norm()), of_steps);
    profile.spacing = spacing;
    profile.unknowns = finest.size();

    // The waves that were filtered away keep what they had, but for damping.

    const double kept = exp(-2 * damping_.rate_at(runs_[2]->cut) * (finest.time - problem_.options.start));
    profile.invariants.momentum += kept * (start_->invariants.momentum - runs_[2]->at_start.momentum);
    profile.invariants.energy += kept * (start_->invariants.energy - runs_[2]->at_start.energy);
    return profile;
  }

  AddedTerms::Dissipation damping_ = problem_.terms.damping();
  std::vector<double> jumps_;  // Of the source.
  std::optional<Profile> start_;
  std::deque<std::unique_ptr<Run>> runs_;  // With ever higher cuts.
  double cut_ = 0;                         // That of the next.
};

}  // namespace ono::detail
