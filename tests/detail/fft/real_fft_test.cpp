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
  // Starting at the second entry leaves the samples off the alignment that FFTW planned for.
  const auto storage = ono::detail::tabulate<Real>(n + 1, [&](ono::Index) { return uniform(random); });
  const Real* const samples = storage.data() + n % 2;
  const Extended tolerance = 20 * std::numeric_limits<Real>::epsilon() * std::sqrt(Extended(n));

  ono::detail::RealFft<Real, Fft> fft(Fft{}, n);
  ono::Vector<std::complex<Real>> modes(fft.modes());
  fft.forward(samples, modes.data());
  for (ono::Index k = 0; k < modes.size(); ++k) {
    std::complex<Extended> sum;
    for (ono::Index j = 0; j < n; ++j) {
      sum += std::polar<Extended>(1, -2 * std::numbers::pi_v<Extended> * Extended(j * k % n) / Extended(n)) *
             Extended(samples[j]);
    }
    EXPECT_LT(std::abs(std::complex<Extended>(modes[k]) - sum), tolerance) << "n = " << n << ", k = " << k;
  }

  ono::Vector<Real> back(n + 1);
  fft.backward(modes.data(), back.data() + 1);
  for (ono::Index j = 0; j < n; ++j) {
    EXPECT_LT(std::abs(back[j + 1] / Real(n) - samples[j]), tolerance) << "n = " << n << ", j = " << j;
  }
}

TEST(RealFft, MatchesItsDefinitionForAnyLengthBackEndAndPrecision) {
  for (const ono::Index n : {4, 5, 6, 17, 34, 60, 97, 128, 143}) {
    expect_the_definition<float, ono::EigenFft>(n);
    expect_the_definition<double, ono::EigenFft>(n);
    expect_the_definition<long double, ono::EigenFft>(n);
    expect_the_definition<float, ono::Fftw>(n);
    expect_the_definition<double, ono::Fftw>(n);
    expect_the_definition<long double, ono::Fftw>(n);
  }
}

}  // namespace real_fft_test
