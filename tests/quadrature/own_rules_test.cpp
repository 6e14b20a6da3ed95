#include <cmath>
#include <numbers>
#include <stdexcept>

#include <gmock/gmock.h>

#include <ono/ono.hpp>

namespace own_rules {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// With an odd number of points it is exact to that degree. Its nodes include both ends.
ono::QuadratureRule<> clenshaw_curtis(int points) {
  const int n = points - 1;
  ono::QuadratureRule<> rule;
  for (int k = 0; k <= n; ++k) {
    const double angle = std::numbers::pi * k / n;
    double sum = 1;
    for (int j = 1; 2 * j <= n; ++j) {
      sum -= (2 * j == n ? 1.0 : 2.0) * std::cos(2 * j * angle) / (4 * j * j - 1);
    }
    rule.nodes.push_back(std::cos(angle));
    rule.weights.push_back((k % n == 0 ? 1 : 2) * sum / n);
  }
  return rule;
}

struct ClenshawCurtis {
  static constexpr int inner = 9;
  static constexpr int outer = 11;
  static auto inner_rule() { return clenshaw_curtis(inner); }
  static auto outer_rule() { return clenshaw_curtis(outer); }
};

struct TooWeak {
  static constexpr int inner = 7;
  static constexpr int outer = 7;
  static auto inner_rule() { return clenshaw_curtis(inner); }
  static auto outer_rule() { return clenshaw_curtis(outer); }
};

template <class... Options>
ono::State soliton_after_a_while() {
  ono::CrankNicolsonGalerkin<ono::Hermite3, ono::CutoffWeight, Options...> scheme(
      ono::TruncatedLine{-30, 30, 120}, ono::CutoffWeight{.radius = 4});
  auto state = scheme.project(ono::Soliton{.speed = 0.5}.at(0));
  scheme.advance(state, {.until = 1, .max_step = 0.1});
  return state;
}

TEST(OwnRules, AgreeWithTheDenseOperatorAndNearlyWithGauss) {
  const auto quick = soliton_after_a_while<ClenshawCurtis>().coefficients;
  EXPECT_LT((quick - soliton_after_a_while<ClenshawCurtis, ono::QuadratureHilbert>().coefficients).norm(),
            1e-9);
  const double from_gauss = (quick - soliton_after_a_while<>().coefficients).norm() / quick.norm();
  EXPECT_LT(from_gauss, 1e-3);
  EXPECT_GT(from_gauss, 1e-12);
}

TEST(OwnRules, AreRefusedIfTooWeak) {
  EXPECT_THAT(([] {
                ono::Galerkin<ono::Hermite3, TooWeak>(ono::Periodic{0, 1, 8});
              }),
              ThrowsMessage<std::invalid_argument>(HasSubstr("for a polynomial of degree 8")));
}

TEST(OwnRules, AreRefusedForEachOtherReason) {
  const auto refuses = [](const ono::QuadratureRule<>& rule, const char* reason) {
    EXPECT_THAT(
        [&] {
          ono::detail::require_serves("outer", ono::detail::on_unit_interval<double>("outer", rule, 2), 1);
        },
        ThrowsMessage<std::invalid_argument>(HasSubstr(reason)));
  };
  refuses({{0}, {2}}, "has 1 nodes");
  refuses({{-2, 2}, {1, 1}}, "must lie on [-1, 1]");
  refuses({{-1, std::nan("")}, {1, 1}}, "must lie on [-1, 1]");
  refuses({{-1, 1}, {3, -1}}, "positive");
  refuses({{0, 0}, {1, 1}}, "twice");
  refuses({{-1, 1.0 / 3}, {0.5, 1.5}}, "symmetric");
  refuses({{-1, 1}, {0.5, 0.5}}, "degree 0");
}

}  // namespace own_rules
