#pragma once

// The paper's two solitons on the line, with the error over all of it or over the paper's window.

#include <boost/math/quadrature/gauss.hpp>

#include "benchmarks/runs.hpp"
#include "examples/paper.hpp"

namespace two_solitons {
using runs::Run;

enum class Over { line, window };

inline constexpr double end = paper::times.back();
inline constexpr double window = 100;
inline constexpr double norm_squared = 8 * std::numbers::pi * (0.3 + 0.6);

/// The relative L² error on the whole line, given the squared error within ±reach and u = 0 beyond.
inline double error_on_line(double squares, double reach) {
  const auto tails = [](double y) {
    const auto u = paper::two_solitons.at(end);
    return (std::pow(u(1 / y), 2) + std::pow(u(-1 / y), 2)) / (y * y);
  };
  return std::sqrt((squares + boost::math::quadrature::gauss<double, 30>::integrate(tails, 0.0, 1 / reach)) /
                   norm_squared);
}

template <class Element, int stages, ono::Domain D>
Run by_ono(const D& domain, double solver_tolerance, Over over = Over::line) {
  using S = ono::Galerkin<Element, ono::GaussCollocation<stages>>;
  S made(domain, measure::measured_plans, ono::Anderson{.tolerance = solver_tolerance});
  std::string label = measure::text("s=", stages, " n=", made.size(), " solver=", solver_tolerance);
  return runs::of_scheme(
      std::move(label), std::move(made), paper::two_solitons.at(0), end,
      [over](const S& scheme, const ono::State& state) {
        const auto exact = paper::two_solitons.at(end);
        if (over == Over::window) {
          return ono::trapezoid_error_norms(scheme, state, exact, -window, window, 2000).relative_l2;
        }
        const auto norms = ono::error_norms(scheme, state, exact);
        if constexpr (std::same_as<D, ono::WholeLine>) {
          return norms.relative_l2;
        } else {
          return error_on_line(norms.l2 * norms.l2, std::get<D>(scheme.domain()).b);
        }
      });
}

/// On the circle from −reach to reach.
template <class Code>
Run by_script(double reach, int n, Over over = Over::line) {
  const auto error = [=](Code& code) {
    const double dx = 2 * reach / n;
    const Eigen::ArrayXd& u = code.values();
    double squares = 0;
    for (int j = 0; j < n; ++j) {
      const double x = j * dx - reach;
      squares += over == Over::line || std::abs(x) <= window
                     ? dx * std::pow(u[j] - paper::two_solitons(x, end), 2)
                     : 0;
    }
    return over == Over::line ? error_on_line(squares, reach) : std::sqrt(squares / norm_squared);
  };
  return runs::of_script<Code>(measure::text(Code::name(), " n=", n, " on ±", static_cast<int>(reach)),
                               {2 * reach, n}, paper::two_solitons.at(0), end, error);
}

}  // namespace two_solitons
