#pragma once

#include <algorithm>
#include <complex>
#include <map>

#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/real_fft.hpp>

// A real function on a circle as its modes c_k, with u = c₀ + 2 Re Σ c_k exp(ikθ).
namespace ono::detail {

using Modes = Vector<std::complex<double>>;

/// Calls `use(fft, modes)` with a transform of this length and room for its modes. Making one takes as long
/// as thirty transforms, so each thread keeps the short ones.
template <class Use>
void with_transform(Index length, const Use& use) {
  struct Transform {
    explicit Transform(Index n) : fft(OwnFft{}, n), modes(fft.modes()) {}
    RealFft<double> fft;
    SplitArrays<double> modes;
  };
  constexpr Index most_points = 1 << 17;  // Of all that are kept, which then take some 5 MB.
  thread_local std::map<Index, Transform> kept;
  Index points = length;
  for (const auto& entry : kept) {
    points += entry.first == length ? 0 : entry.first;
  }
  if (length > most_points / 2) {
    Transform once(length);
    use(once.fft, once.modes[0]);
    return;
  }
  if (points > most_points) {
    kept.clear();
  }
  Transform& transform = kept.try_emplace(length, length).first->second;
  use(transform.fft, transform.modes[0]);
}

/// The modes below Nyquist's, from equally spaced values.
inline Modes modes_of_values(const Vector<double>& values) {
  const Index n = values.size();
  Modes modes((n + 1) / 2);
  with_transform(n, [&](RealFft<double>& fft, SplitSpan<double> sums) {
    fft.forward(values.data(), n, sums);
    for (Index k = 0; k < modes.size(); ++k) {
      modes[k] = sums[k] * (1 / static_cast<double>(n));
    }
  });
  return modes;
}

/// u at n equally spaced points, from the modes that they can hold.
inline Vector<double> values_of_modes(const Modes& modes, Index n) {
  Vector<double> values(n);
  with_transform(n, [&](RealFft<double>& fft, SplitSpan<double> padded_modes) {
    for (Index k = 0, count = std::min(modes.size(), (n + 1) / 2); k < fft.modes(); ++k) {
      padded_modes.set(k, k < count ? modes[k] : 0.0);
    }
    fft.backward(padded_modes, values.data(), n);
  });
  return values;
}

inline constexpr int low_pass_order = 12;

/// The filter exp(−(k/cut)¹²) at this ratio k/cut. It leaves the lower half of the waves all but unchanged.
inline double low_pass(double ratio) {
  const double power = squared_modulus(squared_modulus(ratio * ratio * ratio));
  return power > -log(squared_modulus(epsilon<double>())) ? 0 : exp(-power);
}

/// The first `count` modes, with zeros for those that are missing.
inline Modes resized(const Modes& modes, Index count) {
  return tabulate<std::complex<double>>(count, [&](Index k) { return k < modes.size() ? modes[k] : 0.0; });
}

/// The root mean square of the part of u in the modes from `first` on.
inline double root_mean_square(const Modes& modes, Index first = 0) {
  const Index count = std::max<Index>(modes.size() - first, 0);
  Vector<double> parts = tabulate<double>(2 * count, [&](Index j) {
    return j % 2 == 0 ? modes[first + j / 2].real() : modes[first + j / 2].imag();
  });
  if (first == 0 && count > 0) {
    parts.head(2) *= sqrt(0.5);
  }
  return sqrt(2.0) * norm(parts);
}

/// That of the difference of two functions.
inline double root_mean_square(const Modes& first, const Modes& second) {
  const Index count = std::max(first.size(), second.size());
  return root_mean_square(tabulate<std::complex<double>>(count, [&](Index k) {
    return (k < first.size() ? first[k] : 0.0) - (k < second.size() ? second[k] : 0.0);
  }));
}

}  // namespace ono::detail
