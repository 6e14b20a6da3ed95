// The linear algebra and the quadrature of the explicit formulas.

#include <random>

#include <boost/math/quadrature/tanh_sinh.hpp>
#include <gtest/gtest.h>

#include <ono/detail/lax/dense_solve.hpp>
#include <ono/detail/lax/faddeeva.hpp>
#include <ono/detail/lax/panel_rule.hpp>

namespace dense_test {

using ono::Index;
using ono::detail::Complex;
using Dense = ono::detail::Dense<Complex>;

Dense random_matrix(Index rows, Index columns, unsigned seed) {
  std::mt19937 random(seed);
  Dense made(rows, columns);
  for (Index j = 0; j < rows * columns; ++j) {
    const auto re = static_cast<double>(random());
    made.set(j % rows, j / rows, Complex(re, static_cast<double>(random())) * 1e-9 - Complex(2, 2));
  }
  return made;
}

Complex entry_of_product(const Dense& a, const Dense& b, Index i, Index j) {
  Complex sum = 0;
  for (Index k = 0; k < a.columns(); ++k) {
    sum += a(i, k) * b(k, j);
  }
  return sum;
}

TEST(Dense, DiagonalisesAHermitianMatrix) {
  for (const Index n : {1, 2, 3, 37}) {
    Dense a = random_matrix(n, n, 1);
    for (Index j = 0; j < n * n; ++j) {
      a.set(j % n, j / n, j % n == j / n ? a(j % n, j / n).real() : std::conj(a(j / n, j % n)));
    }
    Dense vectors = a;
    const ono::Vector<double> values = vectors.diagonalise(true, {});
    for (Index j = 0; j < n * n; ++j) {
      EXPECT_LT(std::abs(entry_of_product(a, vectors, j % n, j / n) - values[j / n] * vectors(j % n, j / n)),
                1e-12);
      EXPECT_LT(std::abs(Dense::inner(n, vectors.column(j % n), vectors.column(j / n)) -
                         (j % n == j / n ? 1.0 : 0.0)),
                1e-13);
    }
  }
}

TEST(Dense, SolvesByEliminationAndInHessenbergsForm) {
  constexpr Index n = 29;
  const Dense left = random_matrix(n, 2, 2);
  const Dense right = random_matrix(n, 3, 3);
  Dense h = random_matrix(n, n, 4);
  const Dense a = h;
  const Dense q = Dense::product_of(h.to_hessenberg(false, {}), {});
  Dense shifted(n, n);
  for (Index j = 0; j < n * n; ++j) {
    EXPECT_LT(std::abs(entry_of_product(a, q, j % n, j / n) - entry_of_product(q, h, j % n, j / n)), 1e-12);
    shifted.set(j % n, j / n, 0.7 * h(j % n, j / n) + (j % n == j / n ? 1.0 : 0.0));
  }
  Dense spoilt = shifted;
  Dense solved = right;
  solve_in_place(spoilt, solved, {});
  const auto between = ono::detail::resolvent_between<2, 3>(left, h, 0.7, right);
  for (Index j = 0; j < 3; ++j) {
    EXPECT_LT(std::abs(entry_of_product(shifted, solved, 5 * j, j) - right(5 * j, j)), 1e-11);
    EXPECT_LT(std::abs(between[j % 2][j] - Dense::inner(n, left.column(j % 2), solved.column(j))), 1e-10);
  }
}

TEST(Faddeeva, AgreesWithErfcOnTheImaginaryAxisAndWithItsIntegral) {
  for (const double y : {0.0, 0.3, 2.0, 20.0}) {
    EXPECT_NEAR(ono::detail::faddeeva({0, y}).real() / std::exp(y * y) / std::erfc(y), 1, 1e-13);
  }
  for (const Complex z : {Complex(1, 1), Complex(-4, 4), Complex(300, 300)}) {
    Complex sum = 0;
    for (int j = -100; j <= 100; ++j) {
      sum += std::exp(-j * j / 100.0) / (z - j / 10.0) / 10.0;
    }
    EXPECT_LT(std::abs(ono::detail::faddeeva(z) / sum * std::numbers::pi - Complex(0, 1)), 1e-13);
  }
}

TEST(PanelRule, IntegratesPolynomialsAgainstALogarithmAtAnyDistance) {
  boost::math::quadrature::tanh_sinh<double> integrator;
  for (const Index count : {2, 7, 16}) {
    const auto& rule = ono::detail::PanelRule::of(count);
    const auto f = [=](double s) { return std::pow(2 * s - 0.9, count - 1); };
    for (const double y : {-1e9, -3.0, -0.02, -1e-7, 0.0, 0.31, 1.0, 1.001, 1.4}) {
      const double cut = std::clamp(y, 0.0, 1.0);
      const auto side = [&](double length, double sign) {
        const auto g = [&](double r) { return f(cut + sign * r) * std::log(std::abs(cut - y + sign * r)); };
        return length > 0 ? integrator.integrate(g, 0.0, length, 1e-14) : 0;
      };
      double sum = 0;
      double rest = 0;
      for (Index j = 0; j < count; ++j) {
        sum += rule.logarithm_at(y)[j] * f(rule.gauss.nodes[j]);
        rest += rule.integral_from(cut)[j] * f(rule.gauss.nodes[j]);
      }
      EXPECT_NEAR(sum, side(cut, -1) + side(1 - cut, 1), 1e-12) << count << " nodes at " << y;
      EXPECT_NEAR(rest, (1.1 * f(1) - (2 * cut - 0.9) * f(cut)) / static_cast<double>(2 * count), 1e-13);
    }
  }
}

}  // namespace dense_test
