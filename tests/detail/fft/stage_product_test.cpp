#include <complex>
#include <random>
#include <vector>

#include <ono/detail/fft/stage_product.hpp>

#include "tests/support/support.hpp"

namespace stage_product_test {
using ono::Index;
using namespace ono::detail;

/// Against sums over the grid, for a cubic flux.
template <class Real>
void expect_direct_sums(Index length, Index modes, Index count) {
  std::mt19937 random(7);
  const auto draw = [&] { return Real(random() % 2001) / 1000 - 1; };
  SplitArrays<Real> arrays(modes, count);
  std::vector<SplitSpan<Real>> stages;
  for (Index j = 0; j < count; ++j) {
    stages.push_back(arrays[j]);
    for (Index k = 0; k < modes; ++k) {
      arrays[j].set(k, {draw(), k == 0 ? Real(0) : draw()});
    }
  }
  const SplitArrays<Real> given = arrays;
  StageProduct<Real>(length, modes)
      .apply(
          stages, [](const auto& u) { return u * u * u; }, [](Index, auto, const auto& z) { return z; });

  for (Index j = 0; j < count; ++j) {
    Eigen::ArrayXcd expected = Eigen::ArrayXcd::Zero(modes);
    for (Index i = 0; i < length; ++i) {
      double u = -given[j].re[0];
      for (Index k = 0; k < modes; ++k) {
        u += 2 * (std::complex<double>(given[j][k]) * root_of_unity<double>(i * k, length)).real();
      }
      for (Index k = 0; k < modes; ++k) {
        expected[k] += u * u * u * root_of_unity<double>(-i * k, length);
      }
    }
    for (Index k = 0; k < modes; ++k) {
      ASSERT_LT(std::abs(std::complex<double>(arrays[j][k]) - expected[k]),
                200 * epsilon<Real>() * expected.abs().maxCoeff())
          << "length " << length << ", stage " << j << ", mode " << k;
    }
  }
}

TEST(StageProduct, MatchesDirectSums) {
  for (const Index length : {4, 6, 10, 16, 30, 48, 128, 150}) {
    for (const Index count : {1, 3, 8}) {
      expect_direct_sums<double>(length, length / 2, count);
      expect_direct_sums<double>(length, length / 3, count);
      expect_direct_sums<float>(length, length / 2, count);
    }
  }
}

}  // namespace stage_product_test
