#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include <ono/detail/lax/dense_solve.hpp>
#include <ono/detail/lax/faddeeva.hpp>
#include <ono/detail/lax/panel_rule.hpp>

namespace ono::detail {

/// Gérard's formula for u_t + γ u u_x − H u_xx = 0 on the line at one time t > 0, for data that vanish
/// outside [a, b]. docs/rough-data.md derives what follows. With v = u₀/2, h = v (1 − 2γt f) and J f = ∫ₓᵇ f,
///
///     2it f − J (x f + 2γt Π v f) + z J f + (x − b) W − 2it f(b) = −J Π v,     W = ∫ E h,     f(b) = ∫ K h,
///
/// and u(z, t) = 4 Re W. It is solved by Nyström's method. Only one term depends on z, so after a reduction
/// to Hessenberg's form each place costs n². Places are measured from b, in units of b − a.
class LineFlow {
  using Matrix = Dense<Complex>;

 public:
  /// A negative time is the mirror image of a positive one.
  LineFlow(std::vector<Panel> panels, double time, double coupling, const Heartbeat& heartbeat)
      : origin_(time < 0 ? panels.front().place.from : panels.back().place.to),
        unit_(std::copysign(panels.back().place.to - panels.front().place.from, time)),
        t_(abs(time) / unit_ / unit_),
        strength_(2 * coupling * abs(unit_) * t_) {
    if (time < 0) {
      std::reverse(panels.begin(), panels.end());
    }
    place_nodes(panels);
    const Index n = size();
    Matrix system(n, n);
    Matrix sides(n, n + right_sides);  // J, and then the right sides.
    assemble(panels, system, sides);
    solve_in_place(system, sides, heartbeat);
    reduced_ = sides.some_columns(0, n);
    sides = sides.some_columns(n, right_sides);
    system = Matrix();
    const Matrix basis =
        Matrix::product_of(reduced_.to_hessenberg(/*is_hermitian=*/false, heartbeat), heartbeat);
    sides_ = Matrix(n, right_sides);
    basis_rows_ = Matrix(n, n);
    for (Index j = 0; j < n; ++j) {
      for (Index side = 0; side < right_sides; ++side) {
        sides_.set(j, side, Matrix::inner(n, basis.column(j), sides.column(side)));
      }
      for (Index i = 0; i < n; ++i) {
        basis_rows_.set(j, i, std::conj(basis(i, j)));
      }
    }
  }

  Index size() const { return std::ssize(nodes_); }

  /// 4W. Its real part is u, and its imaginary part is the Hilbert transform of u, up to its sign.
  Complex operator()(double place) const {
    const Index n = size();
    const double z = (place - origin_) / unit_;
    const auto [of_e, of_k] = kernels(z);

    // Each unknown is a constant less a functional of f. `pulled` has the functionals in Hessenberg's basis.
    Array<Complex, 2> constant{};
    Matrix pulled(n, 2);
    for (Index j = 0; j < n; ++j) {
      for (const Index which : {0, 1}) {
        const Complex weight = (which == 0 ? of_e : of_k)[j] * nodes_.data()[j].v;
        constant[which] += weight;
        Matrix::add(n, std::conj(strength_ * weight), basis_rows_.column(j), pulled.column(which));
      }
    }
    const auto of = resolvent_between<2, right_sides>(pulled, reduced_, z + 0.5, sides_);
    const Complex first = constant[0] - of[0][0];
    const Complex second = constant[1] - of[1][0];
    return 4.0 * (first * (1.0 + of[1][2]) - of[0][2] * second) /
           ((1.0 + of[0][1]) * (1.0 + of[1][2]) - of[0][2] * of[1][1]);
  }

 private:
  static constexpr Index right_sides = 3;  // For the data, for W and for f(b).

  struct Node {
    double x;
    double weight;
    double v;
    double log_weight;  // In an integral against log(b − x).
    Index first;        // Of its panel.
    Index count;
    PanelRule::Row rest;  // The weights in the integral from it to the end of its panel.
  };

  /// A place, measured from the start of a panel in units of its length. Tiny panels need it to the last bit.
  double within(const Panel& panel, const Panel& other, double y) const {
    const auto start = [this](const Panel& p) { return unit_ > 0 ? p.place.from : -p.place.to; };
    return (start(other) - start(panel) + y * other.place.length()) / panel.place.length();
  }

  /// The weights of a panel's nodes in ∫ f(x) log|x − y| dx, for the place y of another panel.
  PanelRule::Row logarithm(const Panel& panel, const Panel& other, double y) const {
    const PanelRule& rule = PanelRule::of(panel.values.size());
    const double length = panel.place.length() / abs(unit_);
    const double log_length = log(length);
    PanelRule::Row weights = rule.logarithm_at(within(panel, other, y));
    for (Index j = 0; j < rule.gauss.size(); ++j) {
      weights[j] = length * (weights[j] + rule.gauss.weights[j] * log_length);
    }
    return weights;
  }

  void place_nodes(const std::vector<Panel>& panels) {
    for (const Panel& panel : panels) {
      const Index count = panel.values.size();
      const Index first = size();
      const PanelRule& rule = PanelRule::of(count);
      const double length = panel.place.length() / abs(unit_);
      const double end = ((unit_ > 0 ? panel.place.to : panel.place.from) - origin_) / unit_;
      const PanelRule::Row at_end = logarithm(panel, panels.back(), 1);
      for (Index j = 0; j < count; ++j) {
        PanelRule::Row rest = rule.integral_from(rule.gauss.nodes[j]);
        std::for_each(rest.begin(), rest.end(), [=](double& weight) { weight *= length; });
        nodes_.push_back({end - length * (1 - rule.gauss.nodes[j]), length * rule.gauss.weights[j],
                          panel.values[unit_ > 0 ? j : count - 1 - j] / 2, at_end[j], first, count, rest});
      }
    }
  }

  /// For z in the middle of [a, b]. J Π has the kernel J/2 + log|(y − x)/(y − b)| / 2πi.
  void assemble(const std::vector<Panel>& panels, Matrix& system, Matrix& sides) const {
    const Index n = size();
    Index i = 0;
    for (const Panel& own : panels) {
      for (const double y : PanelRule::of(own.values.size()).gauss.nodes) {
        const Node& row = nodes_.data()[i];
        Complex of_data = 0;
        Index j = 0;
        for (const Panel& panel : panels) {
          const PanelRule::Row weights = logarithm(panel, own, y);
          for (Index local = 0; local < panel.values.size(); ++local, ++j) {
            const Node& column = nodes_.data()[j];
            const double integral = column.first == row.first ? row.rest[local] : j > i ? column.weight : 0;
            const Complex projected =
                column.v * Complex(integral / 2, (column.log_weight - weights[local]) / (2 * pi<double>()));
            of_data -= projected;
            system.set(i, j,
                       Complex(-integral * (column.x + 0.5), i == j ? 2 * t_ : 0) - strength_ * projected);
            sides.set(i, j, integral);
          }
        }
        sides.set(i, n, of_data);
        sides.set(i, n + 1, -row.x);
        sides.set(i++, n + 2, Complex(0, 2 * t_));
      }
    }
  }

  /// ∫₀^∞ exp(its² + igs)/(s + p) ds, along the ray on which that falls fastest. For g < 0 the path first
  /// runs through the saddle, which adds a term. The rule is the trapezoidal one in τ, for r = exp(τ −
  /// exp(−τ)).
  Complex ray_integral(double g, double p) const {
    constexpr double step = 0.125;    // The integrand is analytic within π/4, which leaves 1e-17.
    constexpr double first = -3.625;  // There r is rounding,
    constexpr double decayed = 20;    // and at this multiple of its scale the integrand is.
    const Complex omega = exp_i(pi<double>() / 4);
    const Complex direction = g < 0 ? -omega : omega;
    const double scale = 1 / (sqrt(t_) + abs(g) / 3);
    const double unit = std::min(p / decayed, scale);
    Complex sum = 0;
    for (double tau = first, r = 0; r < decayed * scale; tau += step) {
      r = unit * exp(tau - exp(-tau));
      const double phase = abs(g) * r * omega.real();
      sum += fast_product(r * (1 + exp(-tau)) * exp(-t_ * r * r - phase) * exp_i(phase),
                          reciprocal(direction * r + p));
    }
    const Complex saddle = g < 0 ? Complex(0, pi<double>()) * exp_i(-g * g / (4 * t_)) *
                                       faddeeva(Complex(0, 1) * omega * (p - g / (2 * t_)) * sqrt(t_))
                                 : 0;
    return step * direction * sum + saddle;
  }

  /// The weights of the nodes in the integrals against E and K. With ψ(y) the phase below, −4πt exp(iψ) K is
  /// the integral of exp(iψ)/(b − y) up to y. So one `ray_integral` at a serves for all nodes.
  std::pair<Vector<Complex>, Vector<Complex>> kernels(double z) const {
    const Index n = size();
    const Complex omega = exp_i(pi<double>() / 4);
    const auto psi = [&](double y) { return y * (y - 2 * z) / (4 * t_); };
    const Vector<Complex> of_e = tabulate<Complex>(n, [&](Index j) {
      const double g = (z - nodes_.data()[j].x) / (2 * sqrt(t_));
      const Complex w = faddeeva(omega * abs(g));
      return fast_product(omega, g < 0 ? 2.0 * exp_i(-g * g) - w : w) *
             (nodes_.data()[j].weight / (4 * sqrt(pi<double>() * t_)));
    });
    const Vector<Complex> halves =
        tabulate<Complex>(n, [&](Index j) { return exp_i(psi(nodes_.data()[j].x) / 2); });
    // (exp(iψ) − 1)/(b − y), which is smooth. The 1 gives the logarithm.
    const Vector<Complex> slopes = tabulate<Complex>(n, [&](Index j) {
      return Complex(-halves[j].imag(), halves[j].real()) * (-2 * halves[j].imag() / nodes_.data()[j].x);
    });
    Vector<Complex> of_k(n);
    Complex to_end = exp_i(psi(-1)) * ray_integral(z + 1, 1 / (2 * t_));
    for (Index j = 0; j < n; ++j) {
      const Node& node = nodes_.data()[j];
      Complex rest = 0;
      for (Index local = 0; local < node.count; ++local) {
        to_end += j == node.first ? nodes_.data()[j + local].weight * slopes[j + local] : 0;
        rest += node.rest[local] * slopes[node.first + local];
      }
      of_k[j] = fast_product(std::conj(fast_product(halves[j], halves[j])),
                             node.log_weight - node.weight * (to_end - rest)) /
                (4 * pi<double>() * t_);
    }
    return {of_e, of_k};
  }

  double origin_;  // b.
  double unit_;    // b − a, which is negative in the mirror.
  double t_;
  double strength_;  // 2γt.
  std::vector<Node> nodes_;
  // With F the operator on f in the middle of [a, b], and F⁻¹J = Q H Qᴴ:
  Matrix reduced_;     // H,
  Matrix sides_;       // Qᴴ F⁻¹ times the right sides,
  Matrix basis_rows_;  // and Qᴴ.
};

}  // namespace ono::detail
