#pragma once

#include <cmath>
#include <complex>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <ono/core/state.hpp>
#include <ono/detail/scheme/even_spaces.hpp>
#include <ono/detail/scheme/wave_finder.hpp>
#include <ono/element/concept.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// Which wave: give one of the two.
struct WaveOptions {
  std::optional<double> speed = std::nullopt;   ///< c.
  std::optional<double> height = std::nullopt;  ///< u at the crest. It is negative for a trough.
};

/// Which waves of one branch, in the order in which to follow it: give one of the two.
struct BranchOptions {
  std::vector<double> speeds{};   ///< See `WaveOptions`.
  std::vector<double> heights{};  ///< See `WaveOptions`.
};

/// The waves that `travelling_waves` has found.
template <RealNumber Real>
struct Branch {
  /// One of them.
  struct Wave {
    Real speed;              ///< c.
    Real height;             ///< u at the crest.
    BasicState<Real> state;  ///< The wave.
  };

  std::vector<Wave> waves;  ///< Those asked for, as far as the branch goes.
  std::string why_ended;    ///< Empty if all were found.
};

/// There is no such wave, or none was found. The message says which.
class NoWaveError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

/// `to_state(u)` takes the coefficients of the even space to the scheme.
template <class Real, class Equation, class Space, class ToState>
Branch<Real> follow_branch(Space space, const BranchOptions& options, const ToState& to_state) {
  const bool by_height = options.speeds.empty();
  WaveFinder<Real, Space> finder(std::move(space), Equation::flux_degree, by_height);
  Branch<Real> branch;
  for (const double target : by_height ? options.heights : options.speeds) {
    if (!finder.reach(Real(target))) {
      branch.why_ended = message("no travelling wave has the ", by_height ? "height " : "speed ", target,
                                 ": ", finder.trouble());
      break;
    }
    branch.waves.push_back({finder.wave().speed, finder.height(), to_state(finder.wave().u)});
  }
  if (branch.waves.empty()) {
    throw NoWaveError(branch.why_ended);
  }
  return branch;
}

template <Scheme S, class Real = typename S::Real>
Branch<Real> branch_on(const BasicPeriodic<Real>& circle, const S& scheme, const BranchOptions& options) {
  const Index degree = (scheme.size() - 1) / 2;
  TrigGrid<Real> grid(EigenFft{}, degree, scheme.size());
  return follow_branch<Real, typename S::Equation>(
      EvenOnCircle<Real, typename S::Equation>(scheme.equation(), circle.b - circle.a, degree), options,
      [&](const Vector<Real>& u) {
        for (Index k = 0; k <= degree; ++k) {
          grid.modes().re[k] = k % 2 == 0 ? u[k] : Real(-u[k]);
        }
        return scheme.from_values(grid.values());
      });
}

template <Scheme S, class Real = typename S::Real>
Branch<Real> branch_on(const BasicWholeLine<Real>& line, const S& scheme, const BranchOptions& options) {
  return follow_branch<Real, typename S::Equation>(
      EvenOnLine<Real, typename S::Equation>(scheme.equation(), line.scale, line.n / 2), options,
      [&](const Vector<Real>& u) {
        auto state = scheme.from_values(Vector<Real>::Zero(line.n).eval());
        state.coefficients.head(u.size()) = u;
        return state;
      });
}

/// The wave of the whole line, projected. The scale lies between the mesh's finest and its widest.
template <Scheme S, class Real = typename S::Real>
Branch<Real> branch_on(const BasicTruncatedLine<Real>& line, const S& scheme, const BranchOptions& options) {
  const Real scale = sqrt((line.b - line.a) * scheme.spacing()) / 2;
  const auto count = static_cast<Index>(32 * std::sqrt(static_cast<double>(line.elements)));
  return follow_branch<Real, typename S::Equation>(
      EvenOnLine<Real, typename S::Equation>(scheme.equation(), scale, count), options,
      [&](const Vector<Real>& u) {
        return scheme.project([&](const Real& x) {
          const auto twice = Real(2) * reciprocal(std::complex<Real>(1, ((line.a + line.b) / 2 - x) / scale));
          return fast_product(twice, power_series(count, twice - Real(1), [&](Index n) { return u[n]; }))
              .real();
        });
      });
}

}  // namespace detail

/// Follows a branch of even waves u(x − ct), which solve (c + m(D)) u = f(u), with their crest at the centre
/// of the domain. On a `TruncatedLine`, a dispersion of an order above 1 gives the wave whose period is that
/// line. Added terms play no part. Throws `NoWaveError` if not even the first is found.
template <Scheme S>
Branch<typename S::Real> travelling_waves(const S& scheme, const BranchOptions& options) {
  using Real = typename S::Real;
  detail::require(options.speeds.empty() != options.heights.empty(),
                  "a travelling wave needs either its speed or its height");
  for (const double speed : options.speeds) {
    detail::require_finite("the wave's speed", speed);
  }
  for (const double height : options.heights) {
    detail::require(detail::is_finite(height) && height != 0, "the wave's height is ", height,
                    ", but must be finite and not zero");
  }
  if constexpr (SpectralBasis<typename S::Element>) {
    return detail::branch_on(std::get<typename S::Element::template Domain<Real>>(scheme.domain()), scheme,
                             options);
  } else {
    if constexpr (PowerLawEquation<typename S::Equation>) {
      if (const auto* line = std::get_if<BasicTruncatedLine<Real>>(&scheme.domain())) {
        return detail::dispersion_order(scheme.equation()) == 1
                   ? detail::branch_on(*line, scheme, options)
                   : detail::branch_on(BasicPeriodic<Real>{line->a, line->b, line->elements}, scheme,
                                       options);
      }
    }
    return detail::branch_on(std::get<BasicPeriodic<Real>>(scheme.domain()), scheme, options);
  }
}

/// One such wave, at t = 0.
template <Scheme S>
typename S::State travelling_wave(const S& scheme, const WaveOptions& options) {
  const auto list = [](const std::optional<double>& value) {
    return value ? std::vector{*value} : std::vector<double>();
  };
  return travelling_waves(scheme, {list(options.speed), list(options.height)}).waves.front().state;
}

}  // namespace ono
