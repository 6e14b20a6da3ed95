#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <memory>

#include <ono/detail/solve/refinement.hpp>
#include <ono/detail/solve/task.hpp>
#include <ono/ono.hpp>

// What a user's equation and terms put into a `Task`.
namespace ono::detail {

template <class Policy>
void note_policy(Task&, const Policy&) {}

inline double time_at(const Task& task, double share) {
  return task.options.start + share * (task.options.until - task.options.start);
}

inline void note_policy(Task& task, const Forcing& forcing) {
  for (const double share : {0.03, 0.27, 0.51, 0.77, 0.99}) {
    task.sources.emplace_back(
        [&forcing, t = time_at(task, share)](double x) { return or_zero([&] { return forcing(x, t, 0); }); });
  }
}

inline void note_policy(Task& task, const Varying& varying) {
  const auto largest = [&](const Function& f) {
    constexpr int count = 64;
    double most = f ? 0 : 1;
    for (int j = 0; f && j <= count; ++j) {
      most =
          std::max(most, std::abs(or_zero([&] { return f(time_at(task, static_cast<double>(j) / count)); })));
    }
    return most;
  };
  task.most_nonlinearity = largest(varying.nonlinearity);
  task.most_dispersion = largest(varying.dispersion);
}

inline constexpr double default_tolerance = 1e-6;

inline namespace ONO_DETAIL_BACK_END {

template <class R, class... Policies>
Solution solve_task(const R& region, Task task, const Policies&... policies) {
  using OnCircle = Galerkin<Fourier, ExponentialGauss<6>, Policies...>;
  const auto equation = validated(argument<typename OnCircle::Equation>(policies...));
  task.a = region.a;
  task.b = region.b;
  task.symbol = [&](double k) { return symbol_of(equation, k); };
  task.flux_speed = [&](double u) { return flux_speed(equation, u); };
  (note_policy(task, policies), ...);
  task.on_circle = [&](const Periodic& circle) {
    return std::make_unique<SchemeOf<OnCircle>>(circle, policies...);
  };
  if constexpr (std::same_as<R, Line> && (std::same_as<Policies, BenjaminOno> && ...)) {
    using OnLine = Galerkin<Rational, GaussCollocation<6>, Absorbing>;
    task.on_whole_line = [&](const WholeLine& line) {
      return std::make_unique<SchemeOf<OnLine>>(line,
                                                BenjaminOno{0, equation.nonlinearity, equation.dispersion});
    };
  }
  return Refinement(task, std::same_as<R, Line>).solve();
}

}  // namespace ONO_DETAIL_BACK_END
}  // namespace ono::detail
