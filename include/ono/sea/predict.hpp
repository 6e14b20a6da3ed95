#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <ono/core/bindings.hpp>
#include <ono/detail/sea/closed_record.hpp>
#include <ono/detail/sea/doubts.hpp>
#include <ono/sea/prediction.hpp>
#include <ono/solve.hpp>

namespace ono {

/// What `predict` is to find. A structured binding takes its first twelve fields.
struct PredictOptions {
  /// The first time of the record. For `Samples` it defaults to theirs.
  double from = std::numeric_limits<double>::quiet_NaN();
  double to = std::numeric_limits<double>::quiet_NaN();  ///< The last, likewise.
  std::vector<double> places{};                          ///< Where the record is wanted, from x = 0 on.

  /// The error to aim at. The default is 1e-3, but for `Samples` no less than their uncertainty.
  std::optional<double> tolerance = std::nullopt;

  double latitude = 0;   ///< In degrees, for the Earth's rotation.
  double drag = 0;       ///< An empirical coefficient for all losses, far stronger than `bottom_drag`.
  bool extended = true;  ///< Whether the equation is extended KdV, or else KdV.

  /// Whether the record repeats, as a tide does. By default it does if its end runs on smoothly into its
  /// start. One that does not is brought to still water at its ends, with a warning if that changes it.
  std::optional<bool> periodic = std::nullopt;

  /// A time until which every place is wanted. By default each has its `delay` and half the record more than
  /// `to`.
  std::optional<double> until = std::nullopt;

  /// Whether every place is wanted for as long as the last one is, as for a table with one column of times.
  bool same_times = false;

  std::function<void(double)> observer{};  ///< It is given the place after each step, and may throw to stop.
  double max_work = SolveOptions{}.max_work;  ///< See `SolveOptions`.

  double bottom_drag = 0;  ///< C_d in the stress C_d |u| u on the bed. 0.0025 is usual.

  /// The background current against the depth, the same at every place. See `ModeOptions`.
  std::optional<FunctionOrSamples> current = std::nullopt;

  int mode = 1;  ///< The number of the vertical mode.

  ONO_DETAIL_BINDS(from, to, places, tolerance, latitude, drag, extended, periodic, until, same_times,
                   observer, max_work)
};

namespace detail::sea {

/// With τ = ∫dx/c, X = τ − t and u = gain · B, a record obeys (Holloway, Pelinovsky and Talipova, 1999)
///
///     B_τ + (α gain/c) B B_X + (α₁ gain²/c) B² B_X + (β/c³) B_XXX = (f²/2) ∫B dX − k gain |B| B,
///
/// where k is `drag` times c²/β, and `bottom_drag` times the friction of the bed. It is solved in the time s
/// of the `Transect`, so that its stiff term is constant.
class ShelfEquation {
 public:
  ShelfEquation(const Transect& transect, const PredictOptions& options)
      : transect_(transect), options_(options) {
    constexpr int count = 1024;
    for (int j = 0; j <= count; ++j) {
      const double time = transect.time_at(transect.end()) * j / count;
      for (const Index term : {quadratic, cubic}) {
        const double value = at(time)[term];
        largest_[term] = std::abs(value) > std::abs(largest_[term]) ? value : largest_[term];
        integrals_[term] += std::abs(value) * transect.time_at(transect.end()) / count;
      }
    }
  }

  /// About how far in X the nonlinear terms take a wave of this height.
  double reach(double height) const { return (integrals_[quadratic] + integrals_[cubic] * height) * height; }

  double coriolis() const {
    constexpr double earth = 7.292115e-5;  // Its rate of turning.
    return 2 * earth * std::sin(options_.latitude * std::numbers::pi / 180);
  }

  double place_at(double time) { return at(time), place_; }

  template <Region R>
  Solution solve(const R& region, const FunctionOrSamples& data, const SolveOptions& choice) {
    const Section start = transect_.at(0);
    const auto factor = [this](Index term) -> std::function<double(double)> {
      return [this, term](double time) { return largest_[term] == 0 ? 0 : at(time)[term] / largest_[term]; };
    };
    const ExtendedKdV equation{largest_[cubic], 0, largest_[quadratic],
                               start.dispersion / std::pow(start.speed, 3)};
    const Varying varying{.nonlinearity = factor(quadratic),
                          .cubic = options_.extended ? factor(cubic) : nullptr,
                          .rotation = factor(rotation),
                          .drag = factor(drag)};
    return std::visit(
        [&](const auto& given) {
          return ono::solve(region, given, choice, equation, Rotation{coriolis() * coriolis() / 2},
                            Drag{options_.drag + options_.bottom_drag}, varying);
        },
        data);
  }

 private:
  enum Term : Index { quadratic, cubic, rotation, drag };

  const Array<double, 4>& at(double time) {
    if (time != time_) {
      time_ = time;
      place_ = transect_.place_at(time);
      const Section here = transect_.at(place_);
      const double slowness = 1 / transect_.pace(here);
      const double part =
          options_.bottom_drag > 0 ? options_.bottom_drag / (options_.drag + options_.bottom_drag) : 0;
      const double friction =
          std::lerp(here.speed * here.speed / here.dispersion, transect_.bed_friction(place_), part);
      values_ = {{slowness * here.nonlinearity * here.gain / here.speed,
                  options_.extended ? slowness * here.cubic * here.gain * here.gain / here.speed : 0,
                  slowness * transect_.rotation(place_), slowness * friction * std::abs(here.gain)}};
    }
    return values_;
  }

  const Transect& transect_;
  const PredictOptions& options_;
  Array<double, 4> largest_{{0, 0, 1, 1}};
  Array<double, 4> integrals_{};
  double time_ = -1;  // The latest that was asked for,
  double place_ = 0;  // and what it has.
  Array<double, 4> values_{};
};

/// The window reaches further ahead until the water is seen to be level there, at all the times.
inline Solution solve_ahead(ShelfEquation& equation, const ClosedRecord& record, const SolveOptions& choice,
                            double until) {
  const double last = std::max(record.to + equation.reach(record.peak), until);
  constexpr double farthest = 1e3;  // Times the first guess, which allows for the fastest solitons.
  const double first = 1.5 * equation.reach(record.peak) + 2.5 * record.time_of_waves();
  for (double ahead = first; ahead < farthest * first; ahead *= 3) {
    Solution solution = equation.solve(Line{-last, ahead - record.from}, record.data, choice);
    const Vector<double> grid = solution.grid();
    const Index count =
        std::count_if(grid.begin(), grid.end(), [&](double x) { return x > 0.7 * ahead - record.from; });
    const auto is_level = [&](double time) {
      const Vector<double> u = solution.values(grid, time);
      return (u.tail(count).array() - u[u.size() - 1]).matrix().norm() <=
             3 * solution.tolerance() * std::max(u.norm(), record.peak);
    };
    if (std::all_of(choice.times.begin(), choice.times.end(), is_level)) {
      return solution;
    }
  }
  refuse("the waves of this record are not seen to end within ", three_digits(farthest * first),
         " s ahead of it; give a looser tolerance, or say that it is `periodic`");
}

inline std::vector<double> checked_places(const PredictOptions& options) {
  require(!options.places.empty(), "the option `places` is empty; say where the record is wanted");
  for (const double place : options.places) {
    require(is_finite(place) && place >= 0, "a place is at x = ", place,
            ", but must be finite and not before the record at x = 0");
  }
  require(std::abs(options.latitude) <= 90, "the latitude is ", options.latitude,
          ", but must be in degrees from -90 to 90");
  for (const double drag : {options.drag, options.bottom_drag}) {
    require(drag >= 0 && drag < 1, "the drag coefficient is ", drag, ", but must be at least 0 and below 1");
  }
  require_finite("the time `until`", options.until.value_or(0));
  return ascending(options.places);
}

}  // namespace detail::sea

inline namespace ONO_DETAIL_WIDTH {

/// Carries a record u(t) at x = 0 along a transect, in one mode and under the promise of `solve`. The
/// `bottom` is its depth against x; samples of it are joined by straight lines, and may have either sign.
/// Between the casts, the coefficients are interpolated. Where `solve` would throw an
/// `AccuracyError`, it throws a `PredictionError`.
inline Prediction predict(std::vector<Station> casts, const FunctionOrSamples& bottom,
                          const FunctionOrSamples& record, const PredictOptions& options) {
  namespace sea = detail::sea;
  constexpr double default_tolerance = 1e-3;  // The model itself is seldom so good.
  constexpr int checks = 16;                  // Of the model, on the way.
  const std::vector<double> places = sea::checked_places(options);
  SolveOptions choice{.tolerance = options.tolerance.value_or(default_tolerance),
                      .max_work = options.max_work};
  detail::require_tolerance(*choice.tolerance);
  const sea::ClosedRecord closed(record, options.from, options.to, options.periodic, *choice.tolerance);
  const auto* const samples = std::get_if<Samples>(&closed.data);
  if (samples != nullptr && !options.tolerance) {
    constexpr double tolerated = 1.6;  // With which `solve` smooths their noise away.
    choice.tolerance = std::max(
        default_tolerance, tolerated * std::min(samples->uncertainty(), detail::sampled::most_uncertainty));
  }

  const sea::Transect transect(std::move(casts), bottom, places.back(),
                               {.number = options.mode, .current = options.current});
  detail::require(transect.error <= std::max(*choice.tolerance, sea::Transect::accuracy_of_modes),
                  "the bottom or the modes vary too roughly along the transect: they are known to ",
                  detail::three_digits(transect.error), ", but the tolerance is ", *choice.tolerance,
                  "; smooth the bottom, or give a looser tolerance");
  sea::ShelfEquation equation(transect, options);
  std::vector<double> checked;
  for (int j = 0; j <= checks; ++j) {
    checked.push_back(places.back() * j / checks);
  }
  for (const std::vector<double>& some : {places, checked}) {
    std::transform(some.begin(), some.end(), std::back_inserter(choice.times),
                   [&](double x) { return transect.time_at(x); });
  }
  if (options.observer) {
    choice.observer = [&](const SolveProgress& progress) {
      options.observer(equation.place_at(progress.time));
    };
  }
  const double until = std::max(
      options.until.value_or(closed.to),
      closed.to + (closed.to - closed.from) / 2 + (options.same_times ? transect.delay(places.back()) : 0));
  try {
    const Solution solution = closed.repeats
                                  ? equation.solve(Circle{-closed.to, -closed.from}, closed.data, choice)
                                  : sea::solve_ahead(equation, closed, choice, until);
    std::vector<std::string> warnings = closed.warnings;
    // `solve` names the gaps too, but in X.
    std::remove_copy(solution.warnings().begin(), solution.warnings().end(), std::back_inserter(warnings),
                     solution.gap_warning());
    for (const std::vector<std::string>& more :
         {transect.warnings, sea::doubts_about(solution, transect, checked),
          sea::doubts_of_rotation(solution, {-closed.to, -closed.from}, closed.repeats,
                                  equation.coriolis())}) {
      warnings.insert(warnings.end(), more.begin(), more.end());
    }
    return Prediction(
        sea::findings_of(solution, transect, places, options.extended, warnings, closed.gap_warning));
  } catch (const AccuracyError& error) {
    const double reached = error.time() > 0 ? equation.place_at(error.time()) : 0;
    std::vector<double> passed(places.begin(),
                               std::lower_bound(places.begin(), places.end(), reached * (1 - 1e-9)));
    passed.push_back(reached);
    sea::Predicted found = sea::findings_of(error.solution(), transect, passed, options.extended,
                                            closed.warnings, closed.gap_warning);
    found.times.back() = error.time();
    throw PredictionError(
        detail::message("the tolerance ", *choice.tolerance, " cannot be met: ", error.cause(),
                        ". It was met as far as x = ", detail::three_digits(reached), " m",
                        error.attainable() < 1
                            ? detail::joined(". A tolerance of about ", error.attainable(), " can be had")
                            : ""),
        error, Prediction(std::move(found)));
  }
}

/// The same with one cast for the whole transect.
inline Prediction predict(const Stratification& water, const FunctionOrSamples& bottom,
                          const FunctionOrSamples& record, const PredictOptions& options) {
  return predict(std::vector<Station>{{0, water}}, bottom, record, options);
}

}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono

ONO_DETAIL_TUPLE(ono::PredictOptions)
