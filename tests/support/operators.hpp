#pragma once

// Compares the FFT operator with the dense one, which shares no formula for H with it.

#include <complex>

#include <ono/ono.hpp>

#include "tests/support/support.hpp"

namespace support {

template <class Element, class Hilbert, class Weight>
using SystemFor =
    ono::detail::FiniteElementSystem<double, Element, ono::detail::DefaultQuadrature<Element::degree, 2>,
                                     Hilbert, Weight, ono::BenjaminOno, ono::EigenFft>;

/// Positive on the line, and periodic on [−5, 5].
inline const ono::FunctionWeight wavy{[](double x) { return 2 + std::sin(pi * x / 5); },
                                      [](double x) { return pi / 5 * std::cos(pi * x / 5); }};

template <class Element, class Domain, class Weight>
void expect_same_operator(const Domain& domain, const Weight& weight) {
  SCOPED_TRACE(testing::Message() << domain.elements << " elements");
  const ono::BenjaminOno equation{.speed = 0.3, .dispersion = 1.5};
  SystemFor<Element, ono::FftHilbert, Weight> fast(domain, equation, {}, weight);
  SystemFor<Element, ono::QuadratureHilbert, Weight> dense(domain, equation, {}, weight);
  const ono::Index size = fast.size();
  ono::Vector<double> u = ono::Vector<double>::Zero(size);
  ono::Vector<double> image(size);
  ono::Vector<double> expected(size);
  for (ono::Index column = 0; column < size; ++column) {
    u.setZero();
    u[column] = 1;
    fast.dispersion(u.data(), image.data());
    dense.dispersion(u.data(), expected.data());
    EXPECT_LT((image - expected).norm(), 1e-10 * expected.norm()) << "column " << column;
  }

  u = ono::detail::tabulate<double>(size, [](ono::Index j) { return std::sin(static_cast<double>(j * j)); });
  EXPECT_NEAR(fast.invariants(u).energy, dense.invariants(u).energy, 1e-8 * u.squaredNorm());

  // The dense factors invert the matrix-free M + τD.
  const double tau = 0.1;
  fast.mass(u.data(), expected.data());
  fast.dispersion(u.data(), image.data());
  image = expected + tau * image;
  auto resolvent = dense.template resolvent<1>();
  dense.factor(resolvent, std::complex(tau));
  dense.solve(resolvent, image.data(), false);
  EXPECT_LT((image - u).norm(), 1e-10 * u.norm());
}

/// On both domains, for the smallest number of elements and for even, odd and prime ones.
template <class Element, class Weight>
void expect_same_operators(const Weight& weight) {
  for (const ono::Index n : {std::max(4, Element::nodes), 9, 16, 17}) {
    expect_same_operator<Element>(ono::TruncatedLine{-5, 5, n}, weight);
    expect_same_operator<Element>(ono::Periodic{-5, 5, n}, weight);
  }
}

}  // namespace support
