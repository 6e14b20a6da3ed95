#include <complex>
#include <random>

#include <ono/detail/fft/real_fft.hpp>
#include <ono/fft/eigen_fft.hpp>
#include <ono/fft/fftw.hpp>

#include "tests/support/support.hpp"

namespace real_fft_test {

template <class Real, class Fft>
void expect_the_definition(ono::Index n) {
  using Extended = long double;
  std::mt19937 random(static_cast<unsigned>(n));
  std::uniform_real_distribution<Real> uniform(-1, 1);
  // Starting at the second entry leaves the samples off the alignment of a register.
  const auto storage = ono::detail::tabulate<Real>(n + 1, [&](ono::Index) { return uniform(random); });
  const Real* const samples = storage.data() + n % 2;
  const Extended tolerance = 20 * std::numeric_limits<Real>::epsilon() * std::sqrt(Extended(n));

  ono::detail::RealFft<Real> fft(Fft{}, n);
  ono::detail::SplitArrays<Real> arrays(fft.modes());
  const auto modes = arrays[0];
  fft.forward(samples, n, modes);
  for (ono::Index k = 0; k < fft.modes(); ++k) {
    std::complex<Extended> sum;
    for (ono::Index j = 0; j < n; ++j) {
      sum += std::polar<Extended>(1, -2 * std::numbers::pi_v<Extended> * Extended(j * k % n) / Extended(n)) *
             Extended(samples[j]);
    }
    EXPECT_LT(std::abs(std::complex<Extended>(modes[k]) - sum), tolerance) << "n = " << n << ", k = " << k;
  }

  ono::Vector<Real> back(n + 1);
  fft.backward(modes, back.data() + 1, n);
  for (ono::Index j = 0; j < n; ++j) {
    EXPECT_LT(std::abs(back[j + 1] / Real(n) - samples[j]), tolerance) << "n = " << n << ", j = " << j;
  }
}

TEST(RealFft, MatchesItsDefinitionForAnyLengthBackEndAndPrecision) {
  for (const ono::Index n : {4, 5, 6, 16, 17, 34, 48, 60, 97, 128, 143, 240, 256, 400}) {
    expect_the_definition<float, ono::EigenFft>(n);
    expect_the_definition<double, ono::EigenFft>(n);
    expect_the_definition<long double, ono::EigenFft>(n);
    expect_the_definition<float, ono::Fftw>(n);
    expect_the_definition<double, ono::Fftw>(n);
    expect_the_definition<long double, ono::Fftw>(n);
  }
}

TEST(RealFft, OfALengthBeyondTheCacheFindsOneWaveAndPadsWithZeros) {
  const ono::Index n = ono::Index{15} * 1024;
  const ono::Index wave = 1234;
  const auto x = ono::detail::tabulate<double>(
      n, [&](ono::Index j) { return ono::detail::root_of_unity<double>(wave * j, n).imag(); });
  ono::detail::RealFft<double> fft(ono::EigenFft{}, n);
  ono::detail::SplitArrays<double> modes(fft.modes());
  fft.forward(x.data(), n, modes[0]);
  for (ono::Index k = 0; k < fft.modes(); ++k) {
    ASSERT_LT(std::abs(modes[0][k] - std::complex<double>(0, k == wave ? -0.5 * n : 0)), 1e-11) << k;
  }

  const ono::Index count = 1001;
  ono::Vector<double> back(n);
  fft.forward(x.data(), count, modes[0]);
  fft.backward(modes[0], back.data(), n);
  EXPECT_LT((back.head(count) / n - x.head(count)).norm() + back.tail(n - count).norm() / n, 1e-13);
}

}  // namespace real_fft_test
