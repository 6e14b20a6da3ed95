#include <utility>
#include <vector>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace misuse_test {
using namespace support;

auto line(double a, double b, ono::Index elements) {
  return [=] { const Paper scheme(ono::TruncatedLine{a, b, elements}); };
}

TEST(Misuse, OfADomainIsRefusedBeforeAllocating) {
  EXPECT_THAT(line(1, 1, 8), refuses("a = 1 and b = 1, but needs a < b"));
  EXPECT_THAT(line(2, 1, 8), refuses("needs a < b"));
  EXPECT_THAT(line(0, 1, 3), refuses("elements is 3, but must be between 4 and 16777216"));
  EXPECT_THAT(line(0, 1, -8), refuses("elements is -8"));
  EXPECT_THAT(line(0, 1, ono::max_elements + 1), refuses("elements is 16777217"));
  EXPECT_THAT(line(0, 1, ono::Index{1} << 62), refuses("must be between"));
  EXPECT_THAT(line(support::nan, 1, 8), refuses("the bound a is nan"));
  EXPECT_THAT(line(0, infinity, 8), refuses("the bound b is inf"));
  EXPECT_THAT(line(-1e308, 1e308, 8), refuses("beyond this precision"));
  EXPECT_THAT(line(1e16, 1e16 + 4, 8), refuses("beyond this precision"));
  EXPECT_THAT([] { const Line scheme(ono::WholeLine{0, -1, 8}); }, refuses("the scale is -1"));
  EXPECT_THAT([] { const Spectral scheme(ono::Periodic{0, 1, 0}); }, refuses("is 0, but must be between"));
}

class MisuseOfAState : public testing::Test {
 protected:
  void TearDown() override { EXPECT_TRUE(same_bits(state, start)); }

  auto advancing(const ono::AdvanceOptions& options) {
    return [this, options] { scheme.advance(state, options); };
  }

  Paper scheme{ono::TruncatedLine{-8, 8, 16}};
  ono::State start = scheme.project(gaussian);
  ono::State state = start;
};

TEST_F(MisuseOfAState, ByBadTimesIsRefused) {
  EXPECT_THAT(advancing({}), refuses("`until` is nan"));
  EXPECT_THAT(advancing({.until = infinity}), refuses("`until` is inf"));
  EXPECT_THAT(advancing({.until = 1, .max_step = 0}), refuses("max_step is 0, but must be positive"));
  EXPECT_THAT(advancing({.until = 1, .max_step = -1}), refuses("max_step is -1"));
  EXPECT_THAT(advancing({.until = 1, .tolerance = 0}), refuses("the tolerance is 0"));
  EXPECT_THAT(advancing({.until = 1, .max_step = 1e-12}), refuses("the limit is 1000000000"));
  EXPECT_THAT(advancing({.until = 1e300}), refuses("the limit is 1000000000"));
  for (const double dt : {0.0, -0.1, support::nan, infinity}) {
    EXPECT_THAT([&] { scheme.step(state, dt); }, refuses("must be positive and finite"));
  }
}

TEST_F(MisuseOfAState, ByAnotherMeshIsRefused) {
  Paper finer(ono::TruncatedLine{-8, 8, 32});
  Paper shifted(ono::TruncatedLine{-7, 9, 16});
  Paper periodic(ono::Periodic{-8, 8, 16});
  for (Paper* other : {&finer, &shifted, &periodic}) {
    EXPECT_THAT([&] { other->step(state, 0.1); }, refuses("from another mesh"));
    EXPECT_THAT([&] { other->evaluate(state, 0.0); }, refuses("from another mesh"));
  }
  EXPECT_THAT([&] { scheme.invariants(ono::State{}); }, refuses("has 0 coefficients"));
}

TEST_F(MisuseOfAState, ByAPointOutsideTheLineIsRefused) {
  EXPECT_THAT([&] { scheme.evaluate(state, 8.01); }, refuses("x = 8.01 lies outside the truncated line"));
  EXPECT_THAT([&] { scheme.derivative(state, std::vector{0.0, -9.0}); }, refuses("x = -9 lies outside"));
  EXPECT_THAT([&] { scheme.hilbert(state, support::nan); }, refuses("must be finite"));
  EXPECT_THAT([&] { scheme.half_derivative_norm(state, -9, 0); }, refuses("leaves the truncated line"));
}

TEST_F(MisuseOfAState, ByBadDataIsRefused) {
  const auto projecting = [this](double value) {
    return [this, value] { state = scheme.project([value](double x) { return value * gaussian(x); }); };
  };
  EXPECT_THAT(projecting(support::nan), refuses("the data are nan at x = "));
  EXPECT_THAT(projecting(infinity), refuses("the data are inf at x = "));
  EXPECT_THAT(projecting(1e200), refuses("rescale u"));
  EXPECT_THAT([&] { scheme.project(gaussian, {support::nan}); }, refuses("a break point is nan"));

  ono::State spoilt = start;
  spoilt.coefficients[3] = support::nan;
  EXPECT_THAT([&] { scheme.step(spoilt, 0.1); }, refuses("must be finite"));
}

TEST(Misuse, ByAStepTooLongToConvergeSuggestsOneThatDoes) {
  Paper scheme(ono::TruncatedLine{-8, 8, 32});
  auto state = scheme.project([](double x) { return 50 * gaussian(x); });
  state.time = 3;
  const auto start = state;
  const auto error = caught<ono::ConvergenceError>([&] { scheme.step(state, 10); });
  EXPECT_THAT(error.what(), testing::HasSubstr("at t = 3 the nonlinear solver did not converge"));
  EXPECT_EQ(error.time(), 3);
  EXPECT_TRUE(same_bits(state, start));
  EXPECT_EQ(scheme.step(state, error.suggested_step()).steps, 1);
}

struct Pretender {
  static constexpr int flux_degree = 2;
  static constexpr bool hilbert_dispersion = true;
  double depth = 1;

  double flux(double u) const { return u * u / 2; }
  double symbol(double k) const { return k * std::tanh(depth * k); }
};

TEST(Misuse, ByAFalseClaimOfHilbertDispersionIsRefused) {
  using Claiming = ono::Galerkin<ono::Rational, Pretender>;
  for (const double depth : {1.0, 1000.0}) {
    EXPECT_THAT(
        [&] {
          Claiming(ono::WholeLine{0, 5, 32}, Pretender{depth});
        },
        refuses("declares hilbert_dispersion, but its symbol is not"));
  }
}

TEST(Scheme, WorksAfterAMove) {
  Paper first(ono::TruncatedLine{-8, 8, 16});
  auto state = first.project(gaussian);
  first.step(state, 0.1);
  auto copy = state;
  first.step(copy, 0.1);

  std::vector<Paper> schemes;
  schemes.push_back(std::move(first));
  schemes.front().step(state, 0.1);
  EXPECT_TRUE(same_bits(state, copy));
}

}  // namespace misuse_test
