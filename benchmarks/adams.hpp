#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <string>
#include <utility>

#include "benchmarks/script.hpp"

namespace baseline {

/// Exponential Adams of order p in PECE form, like the `pec` schemes of Chebfun. With the q = p − 1 latest
/// squares w_j, newest first,
///
///     v* = e^z v + Σ β_j w_j,   v⁺ = v* + γ (w* − Σ e_j w_j),
///
/// where the real e_j extrapolate. The first steps are found together, by fixed-point iteration.
template <int p>
class Adams : public Script {
  static constexpr int q = p - 1;
  using Row = std::array<double, p>;

 public:
  explicit Adams(Script script) : Script(std::move(script)) {
    for (auto* group : {&w_, &beta_, &early_}) {
      group->fill(Modes::Zero(v_.size()));
    }
    phi_.fill(Modes::Zero(v_.size()));
    turn_ = gamma_ = foretold_ = Modes::Zero(v_.size());
  }

  static std::string name() { return "Adams " + std::to_string(p); }

  void run(double duration, long steps) {
    set_step(duration / static_cast<double>(steps));
    begin();
    for (long step = q - 1; step < steps; ++step) {
      predict(std::make_index_sequence<q>{});
      square();
      correct();
      std::rotate(w_.begin(), w_.end() - 1, w_.end());
      square(w_[0].data());
    }
  }

 private:
  using Pack = Eigen::Array<Complex, 4, 1>;

  /// Calls `body(at)` for blocks that cover the modes but Nyquist's, if n is a multiple of 8.
  template <class Body>
  void for_each_block(const Body& body) {
    for (Eigen::Index k = 0, count = v_.size() - 1; k < count; k += Pack::SizeAtCompileTime) {
      body([k](Complex* array) { return Eigen::Map<Pack>(array + k); });
    }
  }

  static constexpr double extrapolation(std::size_t j) {
    double binomial = -1;
    for (std::size_t i = 0; i <= j; ++i) {
      binomial *= -static_cast<double>(q - i) / static_cast<double>(i + 1);
    }
    return binomial;
  }

  template <std::size_t... j>
  void predict(std::index_sequence<j...>) {
    for_each_block([w = std::array{w_[j].data()...}, beta = std::array{beta_[j].data()...}, v = v_.data(),
                    turn = turn_.data(), foretold = foretold_.data(), out = fft_.modes.data()](auto at) {
      const Pack predicted = at(v) + ((at(turn) * at(v)) + ... + (at(beta[j]) * at(w[j])));
      at(foretold) = ((extrapolation(j) * at(w[j])) + ...);
      at(v) = predicted;
      at(out) = predicted;
    });
    fft_.modes.tail(1) = 0;
  }

  void correct() {
    for_each_block(
        [v = v_.data(), gamma = gamma_.data(), foretold = foretold_.data(), w = fft_.modes.data()](auto at) {
          const Pack corrected = at(v) + at(gamma) * (at(w) - at(foretold));
          at(v) = corrected;
          at(w) = corrected;
        });
    fft_.modes.tail(1) = 0;
  }

  /// m! times the coefficients of x^m in Lagrange's polynomial for node j of `first`, `first` − 1, …
  static Row lagrange(int first, int count, int j) {
    Row row{1};
    for (int k = 0; k < count; ++k) {
      for (int m = p - 1; m >= 0 && k != j; --m) {
        row.data()[m] = ((m > 0 ? m * row.data()[m - 1] : 0) - (first - k) * row.data()[m]) / (k - j);
      }
    }
    return row;
  }

  /// The weight of a polynomial, from the φ functions.
  void weigh(const Row& row, Modes& weight) const {
    weight = row[0] * phi_[0];
    for (std::size_t m = 1; m < p; ++m) {
      weight += row[m] * phi_[m];
    }
  }

  /// φ₁, …, φ_p of each mode, times Δt G: upwards for a large z, and else downwards from a series.
  void set_step(double dt) {
    constexpr int terms = 24;
    const auto times = [](const Complex& a, const Complex& b) {
      return Complex(a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real());
    };
    std::array<double, terms + 1> factorials{1};  // Their reciprocals.
    for (std::size_t m = 1; m <= terms; ++m) {
      factorials[m] = factorials[m - 1] / static_cast<double>(m);
    }
    for (Eigen::Index k = 0; k + 1 < v_.size(); ++k) {
      const Complex z = linear(k) * dt;
      const Complex g = nonlinear(k) * dt;
      if (std::norm(z) > 4) {
        Complex phi = std::polar(z.real() == 0 ? 1 : std::exp(z.real()), z.imag());
        turn_[k] = phi - 1.0;
        for (std::size_t m = 0; m < p; ++m) {
          phi = times(phi - factorials[m], std::conj(z) / std::norm(z));
          phi_[m][k] = times(phi, g);
        }
      } else {
        Complex phi;
        for (std::size_t m = terms; m >= 1; --m) {
          phi = times(phi, z) + factorials[m];
          if (m <= p) {
            phi_[m - 1][k] = times(phi, g);
          }
        }
        turn_[k] = times(phi, z);  // e^z − 1, so that rounding does not pile up over the steps.
      }
    }
    weigh(lagrange(1, p, 0), gamma_);
  }

  /// Takes the first q − 1 steps on the polynomial through all q times, and sets the weights for the rest.
  void begin() {
    early_[q - 1] = v_;
    fft_.modes = v_;
    square(w_[q - 1].data());
    std::fill(w_.begin(), w_.end() - 1, w_.back());
    for (int i = 0; i < q - 1; ++i) {
      for (int j = 0; j < q; ++j) {
        weigh(lagrange(i + 1, q, j), start_weights_.data()[i].data()[j]);
      }
    }
    for (int sweep = 0; sweep < p - 2; ++sweep) {
      for (std::size_t i = q - 1; i-- > 0;) {
        early_[i] = early_[i + 1] + turn_ * early_[i + 1];
        for (std::size_t j = 0; j < q; ++j) {
          early_[i] += start_weights_[i][j] * w_[j];
        }
        fft_.modes = early_[i];
        square(w_[i].data());
      }
    }
    v_ = early_[0];
    for (int j = 0; j < q; ++j) {
      weigh(lagrange(0, q, j), beta_.data()[j]);
    }
  }

  std::array<Modes, q> w_, beta_, early_;
  std::array<std::array<Modes, q>, q - 1> start_weights_;
  std::array<Modes, p> phi_;
  Modes turn_, gamma_, foretold_;
};

}  // namespace baseline
