#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include <ono/detail/approx/modes.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/samples/rounding.hpp>
#include <ono/detail/samples/seam.hpp>

// How well samples determine a function. Each measure is an L² norm over that of u.
namespace ono::detail::sampled {

/// The root of ∫ f² by the midpoint rule, for values f(i) at the samples.
template <class F>
double norm_on(const Column& x, const F& f) {
  double squares = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    squares +=
        squared_modulus(f(i)) * (x[std::min(i + 1, x.size() - 1)] - x[i - std::min<std::size_t>(i, 1)]) / 2;
  }
  return std::sqrt(squares);
}

/// What a sample's neighbours fail to predict of it: rounding and noise, and what the spacing hides.
inline double scatter_of(const Column& x, const Column& u) {
  const std::size_t order = std::min(noise_order, x.size() - 1);
  const double size = norm_on(x, [&](std::size_t i) { return u[i]; });
  const auto around = [&](std::size_t i) {
    return roughness(x, u, std::min(i - std::min(i, order / 2), x.size() - 1 - order), order);
  };
  return size > 0 ? norm_on(x, around) / size : 0;
}

/// Samples that leave more open than this show nothing.
inline constexpr double most_uncertainty = 0.3;

/// A wave with four samples to its length scatters by about this much.
inline constexpr double coarse_scatter = 0.05;

inline std::string scatter_warning(double scatter) {
  return joined("neighbouring samples differ by ", std::round(100 * scatter),
                "% from a smooth curve: they are too few for their shortest waves, or noisy");
}

/// The modes of the trigonometric interpolant of equally spaced samples of one period, with Nyquist's.
inline Modes interpolating_modes(const Column& u) {
  const Index count = std::ssize(u);
  Modes modes =
      resized(modes_of_values(tabulate<double>(count, [&](Index j) { return u.data()[j]; })), count / 2 + 1);
  for (Index j = 0; count % 2 == 0 && j < count; ++j) {
    modes[count / 2] += (j % 2 == 0 ? 0.5 : -0.5) * u.data()[j] / static_cast<double>(count);
  }
  return modes;
}

/// The level of the finest of those, as if all had it.
inline double noise_floor(const Modes& modes) {
  constexpr Index part = 8;  // A signal seldom reaches so far, and noise does.
  const Index finest = std::max<Index>(modes.size() / part, 2);
  return root_mean_square(modes, modes.size() - finest) * reciprocal_or_zero(root_mean_square(modes)) *
         std::sqrt(static_cast<double>(modes.size()) / static_cast<double>(finest));
}

}  // namespace ono::detail::sampled
