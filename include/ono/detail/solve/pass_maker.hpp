#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <ono/detail/solve/pass.hpp>
#include <ono/detail/solve/reach.hpp>
#include <ono/detail/solve/survey.hpp>

namespace ono::detail {

/// How fine a pass is to be.
struct Fineness {
  double tolerance = 0;
  double length = 1;  // For a line: how far beyond the `Reach` it goes.
};

/// Chooses the domain and the first resolution of each pass, and puts the data on it.
///
/// A line is a long circle, on which the data are tapered off far from the window. For Benjamin–Ono that errs
/// like 1/length⁴. Solitons' tails at a tight tolerance would need too long a one, and get `Rational`.
class PassMaker {
 public:
  PassMaker(const Task& task, bool on_line) : task_(task) {
    if (on_line) {
      reach_.emplace(task);
      rational_ =
          task.on_whole_line && reach_->algebraic && task.tolerance() < 3e-8 && task.options.breaks.empty();
    }
  }

  /// `before` is the latest pass that was completed, if any. If `trouble` is not empty, this one is not to
  /// run.
  std::unique_ptr<Pass> make(const Fineness& fineness, const Pass* before, double spent) {
    PassPlan plan{before != nullptr ? before->plan.number + 1 : 1, {}, fineness.tolerance, spent};
    // The first pass only checks the second, and a few times do for that.
    const std::vector<double>& times = task_.options.times;
    const std::size_t stride = before != nullptr ? 1 : times.size() / 4 + 1;
    for (std::size_t j = (times.size() + stride - 1) % stride; j < times.size(); j += stride) {
      plan.times.push_back(times[j]);
    }
    if (rational_) {
      if (std::unique_ptr<Pass> pass = on_whole_line(plan, fineness.length)) {
        return pass;
      }
      rational_ = false;
    }
    return on_circle(plan, fineness.length, before);
  }

  const std::string& trouble() const { return trouble_; }

  /// About the tolerance at which a run with this spectrum takes a twentieth of the work that is allowed.
  double affordable(const Series& latest, const Pass* before) const {
    const double fundamental = 2 * pi<double>() / (circle_.b - circle_.a);
    const auto work_for = [&](Index modes) {
      const double k = fundamental * static_cast<double>(modes);
      const double rate = k * (std::abs(task_.symbol(k) - task_.symbol(0)) * task_.most_dispersion / 10 +
                               std::abs(task_.flux_speed(survey_->peak())) * task_.most_nonlinearity / 3);
      return 2 * static_cast<double>(modes) * task_.span() * rate;
    };
    Index modes = most_unknowns / 4;
    while (modes > 1 && work_for(modes) > task_.options.max_work / 20) {
      modes = modes * 9 / 10;
    }
    const double size = root_mean_square(latest.modes);
    const double evolved = size > 0 && !rational_ ? root_mean_square(latest.modes, modes) / size : 0;
    return std::max({2 * survey_->tail(modes), 2 * evolved, 4 * task_.tolerance(),
                     before != nullptr ? before->estimate : 0});
  }

  /// The largest ‖u‖ of a pass.
  static double norm_of(const Pass& pass) {
    double momentum = 0;
    for (const Series& snapshot : pass.snapshots) {
      momentum = std::max(momentum, snapshot.invariants.momentum);
    }
    const auto* circle = std::get_if<Periodic>(&pass.plan.domain);
    return circle != nullptr ? pass.largest * std::sqrt(circle->b - circle->a) : std::sqrt(2 * momentum);
  }

  static double spacing_of(const Pass& pass) {
    const auto* circle = std::get_if<Periodic>(&pass.plan.domain);
    const double length = circle != nullptr ? circle->b - circle->a
                                            : 4 * pi<double>() * std::get<WholeLine>(pass.plan.domain).scale;
    return length / static_cast<double>(pass.size());
  }

 private:
  double margin_for(double length) const { return reach_ ? length * (reach_->right - reach_->left) : 0; }

  Function tapered(const Function& f, double margin) const {
    if (!reach_) {
      return f;
    }
    return [&f, margin, left = reach_->left, right = reach_->right](double x) {
      const double depth = (std::max(left - x, x - right) / margin - 0.6) / 0.05;
      const double value = depth > 6 ? 0 : f(x);
      return depth < -6 ? value : is_finite(value) ? value * std::erfc(depth) / 2 : 0;
    };
  }

  /// Surveys the data and the sources, unless that has been done for this circle.
  void survey(double margin, double tolerance) {
    const Periodic circle{reach_ ? reach_->left - margin : task_.a, reach_ ? reach_->right + margin : task_.b,
                          0};
    const double fine = std::max({tolerance / 100, task_.blur / 10, 5e-15});
    if (survey_ && circle == circle_ && fine >= surveyed_to_) {
      return;
    }
    circle_ = circle;
    surveyed_to_ = reach_ ? fine : std::max(fine / 10, 5e-15);
    survey_.emplace(tapered(task_.data, margin), circle.a, circle.b, surveyed_to_, task_.tolerance(),
                    task_.options.breaks);
    if (task_.blur > 0 && survey_->root_mean_square() > 0) {
      cut_ = cut_ > 0 ? cut_ : survey_->cut_for(task_.blur) / (circle.b - circle.a);
      survey_->smooth(cut_ * (circle.b - circle.a));
    }
    // A source is smoothed by the dispersion, so it only has to be seen. The resolution grows from there.
    constexpr double seen = 1e-2;
    for_sources_ = 0;
    for (const Function& source : task_.sources) {
      const Survey found(tapered(source, margin), circle.a, circle.b, seen, 10 * seen, {},
                         std::numeric_limits<double>::min());
      for_sources_ = std::max(for_sources_, std::min(found.size_for(10 * seen), Index{4096}));
    }
  }

  std::unique_ptr<Pass> on_circle(PassPlan plan, double length, const Pass* before) {
    constexpr Index least = 64;
    plan.margin = margin_for(length);
    survey(plan.margin, plan.tolerance);
    // For rough data every gain is dear, so the first pass barely meets the tolerance.
    const Index smooth = survey_->size_for(std::max(plan.tolerance / 16, 1e-14)) * 5 / 4;
    const Index rough = 2 * survey_->size_for(std::max(2 * task_.tolerance(), 1e-14));
    Index size = std::max({least, std::min(smooth, rough), 2 * for_sources_});
    if (before != nullptr && std::holds_alternative<Periodic>(before->plan.domain)) {
      const double gain = std::log(plan.tolerance / 8) / std::log(before->plan.tolerance / 8);
      const double density = smooth > 2 * rough
                                 ? 2 / spacing_of(*before)
                                 : 1.25 * std::clamp(gain, 1.0, 2.0) * before->needed_density();
      size = std::max(size, static_cast<Index>(density * (circle_.b - circle_.a)));
    }
    if (size > most_unknowns) {
      trouble_ =
          smooth > 4 * survey_->size_for(0.1) && survey_->size_for(task_.tolerance()) > most_unknowns / 4
              ? "the data are too rough, as a jump or a kink is; on a Circle, see that the two ends meet"
              : joined("it would take over ", most_unknowns, " unknowns");
      size = std::min(most_unknowns / 16, 2 * survey_->modes().size());
    }
    plan.domain = Periodic{circle_.a, circle_.b, fast_length(size)};
    const Periodic& circle = std::get<Periodic>(plan.domain);
    std::unique_ptr<AnyScheme> scheme = task_.on_circle(circle);
    State state;
    if (task_.blur == 0 &&
        (!task_.options.breaks.empty() || survey_->tail(survey_->modes().size() / 2) > plan.tolerance / 16)) {
      state = scheme->project(tapered(task_.data, plan.margin), task_.options.breaks);
    } else {
      state = scheme->from_values(Vector<double>::Zero(circle.elements));
      state.coefficients = fourier_coefficients_of(survey_->modes(), circle.elements);
    }
    const double left_out = survey_->tail(circle.elements / 2);
    auto pass = std::make_unique<Pass>(task_, std::move(plan), std::move(scheme), std::move(state));
    pass->estimate = left_out;
    return pass;
  }

  /// Function n of `Rational` holds the wavenumber 2n/ℓ(1 + x²/ℓ²), and only the coarser half is not
  /// absorbed.
  std::unique_ptr<Pass> on_whole_line(PassPlan plan, double length) {
    constexpr Index most = 40000;
    survey(margin_for(1), plan.tolerance);
    const double wavenumber = pi<double>() *
                              static_cast<double>(survey_->size_for(std::max(plan.tolerance, 1e-13))) /
                              (circle_.b - circle_.a);
    const double half = (reach_->still_right - reach_->still_left) / 2;
    const double scale = 0.8 * half * std::pow(length, 0.25);
    const double unknowns = 1.6 * wavenumber * (scale + half * half / scale) * std::pow(length, 0.4);
    if (!(unknowns <= most)) {
      return nullptr;
    }
    plan.domain = WholeLine{reach_->still_left + half, scale,
                            fast_length(static_cast<Index>(1.5 * unknowns) + 96) * 2 / 3 - 2};
    std::unique_ptr<AnyScheme> scheme = task_.on_whole_line(std::get<WholeLine>(plan.domain));
    State state = scheme->project(task_.data, {});
    return std::make_unique<Pass>(task_, std::move(plan), std::move(scheme), std::move(state));
  }

  const Task& task_;
  std::optional<Reach> reach_;
  bool rational_ = false;
  Periodic circle_{};
  std::optional<Survey> survey_;
  double surveyed_to_ = 0;
  double cut_ = 0;  // Of the smoothing, in waves for a unit of length.
  Index for_sources_ = 0;
  std::string trouble_;
};

}  // namespace ono::detail
