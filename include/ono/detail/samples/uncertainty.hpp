#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <string>

#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/samples/rounding.hpp>
#include <ono/detail/samples/seam.hpp>
#include <ono/fft/eigen_fft.hpp>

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

/// Equally spaced samples of one period, as the modes of their trigonometric interpolant.
struct SampleSpectrum {
  explicit SampleSpectrum(const Column& u) : count(std::ssize(u)), values(count / 2 + 1) {
    RealFft<double> fft(EigenFft{}, count);
    SplitArrays<double> sums(fft.modes());
    fft.forward(u.data(), count, sums[0]);
    for (Index k = 0; k < values.size(); ++k) {
      values[k] = sums[0][k] / static_cast<double>(2 * k == count ? 2 * count : count);
    }
  }

  /// The fraction of the modes from `first` on.
  double fraction_from(Index first) const {
    double all = 0;
    double part = 0;
    for (Index k = 0; k < values.size(); ++k) {
      all += (k == 0 ? 0.5 : 1) * squared_modulus(values[k]);
      part += k >= first ? squared_modulus(values[k]) : 0;
    }
    return all > 0 ? std::sqrt(part / all) : 0;
  }

  /// The level of the finest modes, as if all had it.
  double floor() const {
    constexpr Index part = 8;  // A signal seldom reaches so far, and noise does.
    const Index finest = std::max<Index>(values.size() / part, 2);
    return fraction_from(values.size() - finest) *
           std::sqrt(static_cast<double>(values.size()) / static_cast<double>(finest));
  }

  Index count;
  Vector<std::complex<double>> values;
};

}  // namespace ono::detail::sampled
