#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/solve/pass.hpp>
#include <ono/detail/solve/pass_maker.hpp>
#include <ono/detail/system/domain_checks.hpp>
#include <ono/solve/solution.hpp>

namespace ono::detail {

/// Makes ever finer passes until two agree. The finer is then far better than their difference.
class Refinement {
 public:
  Refinement(const Task& task, bool on_line) : task_(task), on_line_(on_line), maker_(task, on_line) {}

  Solution solve() {
    constexpr int most_passes = 8;
    constexpr double finest_tolerance = 3e-14;
    const double tolerance = task_.tolerance();
    Fineness fineness{.tolerance = std::max(1.5 * std::min(tolerance, 0.1), 10 * finest_tolerance)};
    std::unique_ptr<Pass> coarse = completed(fineness, nullptr);
    double factor = 8;
    double lengthening = least_lengthening;
    double best = 1;
    for (int setbacks = 0;;) {
      fineness.tolerance = std::max(fineness.tolerance / factor, finest_tolerance);
      fineness.length *= lengthening;
      std::unique_ptr<Pass> fine = completed(fineness, coarse.get());
      const double difference = distance(*coarse, *fine);
      const double error = std::max(difference / 2, fine->estimate);
      if (error <= tolerance) {
        return solution_of(*fine, error);
      }
      setbacks += error < best / 1.3 ? 0 : 1;
      best = std::min(best, error);
      const bool exhausted = fineness.tolerance == finest_tolerance && !on_line_;
      if (exhausted || setbacks >= (on_line_ ? 3 : 2) || fine->plan.number >= most_passes) {
        fail(*fine, error, 2 * error, why_passes_differ(fineness));
      }
      // After a long stride the next pass only has to confirm it.
      const bool confirms = lengthening > least_lengthening;
      // Where the passes' own estimates do not explain the difference, the ends of the line are to blame.
      const double excess = difference / tolerance;
      factor = on_line_ && difference > 30 * coarse->estimate ? 2 : std::clamp(excess, 5.0, 100.0);
      lengthening =
          confirms ? least_lengthening : std::clamp(std::pow(excess / 6, 0.25), least_lengthening, 8.0);
      coarse = std::move(fine);
    }
  }

 private:
  static constexpr double least_lengthening = 1.7;

  /// A pass that has reached the end, on a longer circle if its waves came round.
  std::unique_ptr<Pass> completed(Fineness& fineness, const Pass* before) {
    for (;;) {
      std::unique_ptr<Pass> pass = maker_.make(fineness, before, spent_);
      if (!maker_.trouble().empty()) {
        fail(*pass, pass->estimate, maker_.affordable(pass->snapshots.back(), before), maker_.trouble(),
             before);
      }
      pass->run();
      spent_ += pass->work;
      switch (pass->end) {
        case Pass::End::reached:
          return pass;
        case Pass::End::wrapped:
          fineness.length *= std::clamp(0.7 * task_.span() / pass->elapsed(), 1.6, 16.0);
          break;
        case Pass::End::blow_up:
          fail(*pass, pass->estimate, 1,
               "the solution is blowing up or forming a shock, and needs ever more unknowns");
        case Pass::End::failed:
          fail(*pass, pass->estimate, 1, pass->trouble.substr(message().size()));
        case Pass::End::too_much_work:
          fail(*pass, pass->estimate, maker_.affordable(pass->snapshots.back(), before),
               pass->foreseen > 0 ? joined("it would take some ", rounded(pass->foreseen),
                                           " steps times unknowns, but max_work is ", task_.options.max_work)
                                  : joined("it would take over ", most_unknowns, " unknowns"),
               before);
      }
    }
  }

  std::string why_passes_differ(const Fineness& fineness) const {
    if (fineness.tolerance < 1e-12) {
      return "rounding errors are larger";
    }
    return on_line_ ? "finer and longer runs do not agree better, as with tails that decay slowly, or in a "
                      "chaotic flow"
                    : "finer runs do not agree better, as in a chaotic flow";
  }

  static std::string rounded(double value) {
    const double unit = std::pow(10.0, std::floor(std::log10(value)));
    return value > 0 && is_finite(value) ? to_text(static_cast<float>(std::ceil(value / unit) * unit))
                                         : to_text(value);
  }

  /// The solution is that of the pass `before`, if there is one, since it has reached the end.
  [[noreturn]] void fail(const Pass& pass, double error, double attainable, const std::string& why,
                         const Pass* before = nullptr) const {
    attainable = std::clamp(attainable, 2 * task_.tolerance(), 1.0);
    const Pass& good = before != nullptr ? *before : pass;
    throw AccuracyError(
        message("the tolerance ", task_.tolerance(), " cannot be met: ", why,
                ". The run has reached t = ", good.snapshots.back().time, ", and ",
                attainable < 1 ? "a tolerance of about " + rounded(attainable) + " can be had"
                               : "no tolerance takes it to the end"),
        attainable, solution_of(good, before != nullptr ? std::max(before->estimate, attainable) : error));
  }

  /// The largest L² norm over [a, b] at the times of the coarser pass, over the largest ‖u‖.
  double distance(const Pass& coarse, const Pass& fine) const {
    constexpr std::size_t most_times = 9;
    double largest = 0;
    double reference = on_line_ ? PassMaker::norm_of(fine) / 2 : fine.largest;
    const std::size_t count = coarse.snapshots.size();
    for (std::size_t left = count; left > 0; left -= std::min(left, count / most_times + 1)) {
      const Series& first = coarse.snapshots[left - 1];
      const Series& second = *std::find_if(fine.snapshots.begin(), fine.snapshots.end(),
                                           [&](const Series& s) { return s.time == first.time; });
      if (on_line_) {
        const auto points = static_cast<Index>(1.3 * (task_.b - task_.a) / PassMaker::spacing_of(fine)) + 16;
        const double width = (task_.b - task_.a) / static_cast<double>(points);
        const Vector<double> x = tabulate<double>(
            points, [&](Index j) { return task_.a + width * (static_cast<double>(j) + 0.5); });
        const Vector<double> u = second(x);
        largest = std::max(largest, detail::distance(first(x), u) * std::sqrt(width));
        reference = std::max(reference, norm(u) * std::sqrt(width));
      } else {
        const auto mode = [](const Series& series, Index k) {
          return k < series.modes.size() ? series.modes[k] : 0.0;
        };
        largest = std::max(largest, root_mean_square(tabulate<std::complex<double>>(
                                        std::max(first.modes.size(), second.modes.size()),
                                        [&](Index k) { return mode(first, k) - mode(second, k); })));
      }
    }
    return largest > 0 ? largest / reference : 0;
  }

  Solution solution_of(const Pass& pass, double error) const {
    Findings findings{.snapshots = pass.snapshots,
                      .error = std::hypot(error, task_.blur),
                      .tolerance = task_.tolerance(),
                      .spacing = PassMaker::spacing_of(pass),
                      .size = pass.size(),
                      .steps = pass.steps,
                      .warnings = task_.warnings};
    if (on_line_) {
      findings.left = task_.a;
      findings.right = task_.b;
    }
    return Solution(std::move(findings));
  }

  const Task& task_;
  bool on_line_;
  PassMaker maker_;
  double spent_ = 0;
};

}  // namespace ono::detail
