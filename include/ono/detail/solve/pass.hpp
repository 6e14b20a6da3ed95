#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <ono/core/errors.hpp>
#include <ono/detail/solve/series.hpp>
#include <ono/detail/solve/survey.hpp>
#include <ono/detail/solve/task.hpp>

namespace ono::detail {

/// How one pass through the run is to go.
struct PassPlan {
  int number = 1;
  AnyDomain<double> domain;
  double tolerance = 0;  // In time.
  double spent = 0;      // The work of the earlier passes.
  double margin = 0;     // The empty stretch at each end of a circle that stands in for a line.
  std::vector<double> times{};
};

/// One run from the data to the end. On a circle its resolution grows as needed.
class Pass {
 public:
  enum class End { reached, wrapped, too_much_work, blow_up, failed };

  Pass(const Task& task, PassPlan given, std::unique_ptr<AnyScheme> scheme, State state)
      : plan(std::move(given)), task_(task), scheme_(std::move(scheme)), last_(std::move(state)) {
    last_.time = mark_time_ = task.options.start;
    keep(last_);
    largest = root_mean_square(snapshots.front().modes);
    // Rough data fill the finest modes from the start, and only more than that calls for more.
    full_ = std::max({plan.tolerance / 8, 2e-14, largest > 0 ? 2 * finest(snapshots.front()) / largest : 0});
    doublings_.emplace_back(size(), last_.time);
  }

  void run() {
    const double until = task_.options.until;
    while (end == End::reached && last_.time != until) {
      const double share = std::max(std::abs(until - last_.time) / task_.span(), 0.25);
      State state = last_;
      try {
        scheme_->advance(state, {.until = until, .tolerance = share * plan.tolerance},
                         [this](const State& now) { return accept(now); });
      } catch (const ConvergenceError& error) {
        end = End::failed;
        trouble = error.what();
      }
      estimate += scheme_->time_error(last_);
      if (end == End::reached && last_.time != until) {
        grow();
      }
    }
    if (snapshots.back().time != last_.time) {
      keep(last_);
    }
    estimate += truncation_ + 2e-15 * std::sqrt(static_cast<double>(steps + 1));
  }

  /// The unknowns for a unit of length that the kept times have needed.
  double needed_density() const {
    double density = 0;
    for (const Series& series : snapshots) {
      Index k = series.modes.size();
      for (double left = squared_modulus(full_) / 2; k > 0 && left > 0;) {
        left -= squared_modulus(series.modes[--k] / largest);
      }
      const auto& circle = std::get<Periodic>(series.domain);
      density = std::max(density, 2 * static_cast<double>(k + 1) / (circle.b - circle.a));
    }
    return density;
  }

  Index size() const { return last_.coefficients.size(); }
  double elapsed() const { return std::abs(last_.time - task_.options.start); }

  PassPlan plan;
  End end = End::reached;
  std::string trouble;  // If it has failed.
  std::vector<Series> snapshots;
  double estimate = 0;  // Of the error, as far as one pass can tell.
  double largest = 0;   // Of the root mean squares in θ.
  double work = 0;
  double foreseen = 0;  // All of the work, if that is too much.
  Index steps = 0;

 private:
  bool on_circle() const { return std::holds_alternative<Periodic>(plan.domain); }

  static double finest(const Series& series) {
    return root_mean_square(series.modes, series.modes.size() * 17 / 20);
  }

  void keep(const State& state) {
    const double speed = on_circle() ? 0 : -task_.symbol(0);
    Series& kept = snapshots.emplace_back(plan.domain, state, speed * (state.time - task_.options.start));
    kept.invariants = scheme_->invariants(state);
    kept.invariants.energy += 2 * speed * kept.invariants.momentum;
  }

  /// Takes a step over, or returns false.
  bool accept(const State& now) {
    work += static_cast<double>(size());
    const Series series(plan.domain, now);
    const double size_now = std::max(largest, root_mean_square(series.modes));
    if (on_circle() && size_now > 0) {
      if (finest(series) > full_ * size_now) {
        return false;
      }
      truncation_ = std::max(truncation_, finest(series) / size_now);
    }
    largest = size_now;
    ++steps;
    keep_times_up_to(now);
    last_ = now;
    if (task_.options.observer) {
      task_.options.observer({plan.number, now.time, size()});
    }
    end = will_wrap(now) ? End::wrapped : is_too_much() ? End::too_much_work : end;
    return end == End::reached;
  }

  /// Times within a step are reached on the side, so that they shorten no step.
  void keep_times_up_to(const State& now) {
    const auto due = [&] {
      return next_ < plan.times.size() &&
             std::abs(plan.times[next_] - last_.time) <= std::abs(now.time - last_.time);
    };
    if (!due()) {
      return;
    }
    for (State aside = last_; due(); ++next_) {
      const double time = plan.times[next_];
      if (time != now.time) {
        const double share = std::abs((time - aside.time) / (now.time - last_.time));
        scheme_->advance(aside, {.until = time, .tolerance = share * plan.tolerance / 2},
                         [](const State&) { return true; });
        work += static_cast<double>(size()) / 2;
      }
      keep(time == now.time ? now : aside);
    }
  }

  /// Whether short waves have come to the ends so early that they would return. Differences leave out the
  /// smooth tails of a nonlocal equation.
  bool will_wrap(const State& now) {
    if (plan.margin == 0 || 2 * elapsed() > task_.span()) {
      return false;
    }
    const auto& circle = std::get<Periodic>(plan.domain);
    const Vector<double> u = scheme_->sample(now);
    const auto count =
        static_cast<Index>(plan.margin / 10 / (circle.b - circle.a) * static_cast<double>(size())) + 1;
    const Vector<double> slopes = tabulate<double>(
        2 * count, [&](Index j) { return u[wrap(j - count + 1, size())] - u[wrap(j - count, size())]; });
    const double level = norm(slopes) / std::sqrt(static_cast<double>(2 * count));
    return level * std::sqrt((task_.b - task_.a) / (circle.b - circle.a)) >
           std::max(task_.tolerance() / 2, full_) * largest;
  }

  /// About once a second, it foresees the work at the latest rate.
  bool is_too_much() {
    const double interval = std::min(3e6, task_.options.max_work / 4);
    if (work < mark_work_ + interval) {
      return false;
    }
    const double rest = (work - mark_work_) * (task_.options.until - last_.time) / (last_.time - mark_time_);
    foreseen = plan.spent + (work + rest) * (plan.number == 1 ? 3 : 1);
    mark_work_ = work;
    mark_time_ = last_.time;
    return rest > 0 && foreseen > task_.options.max_work;
  }

  /// Whether the size has doubled ever faster, towards a time before the end.
  bool is_blowing_up(Index next_size) {
    constexpr Index least = 8192;
    if (next_size >= 2 * doublings_.back().first) {
      doublings_.emplace_back(next_size, last_.time);
    }
    if (next_size <= least || doublings_.size() < 5) {
      return false;
    }
    const auto interval = [&](std::size_t age) {
      return std::abs(doublings_[doublings_.size() - 1 - age].second -
                      doublings_[doublings_.size() - 2 - age].second);
    };
    return interval(0) <= 0.7 * interval(1) && interval(1) <= 0.7 * interval(2) &&
           elapsed() + 2 * interval(0) < task_.span();
  }

  void grow() {
    auto& circle = std::get<Periodic>(plan.domain);
    const Index next_size = fast_length(size() * 7 / 5);
    if (is_blowing_up(next_size) || next_size > most_unknowns) {
      end = next_size > most_unknowns ? End::too_much_work : End::blow_up;
      foreseen = 0;
      return;
    }
    const Series series(circle, last_);
    circle.elements = next_size;
    scheme_ = task_.on_circle(circle);
    last_ = scheme_->from_values(Vector<double>::Zero(next_size));
    last_.coefficients = fourier_coefficients_of(series.modes, next_size);
    last_.time = series.time;
  }

  const Task& task_;
  std::unique_ptr<AnyScheme> scheme_;
  State last_;  // The last step that was taken over.
  std::size_t next_ = 0;
  double full_ = 0;  // The share in the finest modes at which they count as filled.
  double truncation_ = 0;
  double mark_work_ = 0;
  double mark_time_ = 0;
  std::vector<std::pair<Index, double>> doublings_;
};

}  // namespace ono::detail
