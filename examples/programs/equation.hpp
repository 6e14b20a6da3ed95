#pragma once

#include <functional>
#include <string>

#include <ono/equation/benjamin_ono.hpp>
#include <ono/term/damping.hpp>
#include <ono/term/drag.hpp>
#include <ono/term/rotation.hpp>
#include <ono/term/varying.hpp>

#include "options.hpp"

namespace solve {

using Function = std::function<double(double)>;

/// Any of the built-in equations with a quadratic flux, chosen at run time.
struct AnyEquation {
  template <ono::EquationPolicy Equation>
  explicit AnyEquation(const Equation& equation)
      : symbol([equation](double k) { return equation.symbol(k); }),
        nonlinearity(equation.nonlinearity),
        text(equation.description()) {
    equation.validate();
  }

  static constexpr int flux_degree = 2;
  double flux(double u) const { return nonlinearity / 2 * u * u; }
  std::string description() const { return text; }

  Function symbol;
  double nonlinearity;
  std::string text;
};

/// The same with any power or a cubic term, for the schemes that have added terms too. Its claim of Hilbert
/// dispersion is only put to use if it is true.
struct GeneralEquation : AnyEquation {
  static constexpr int flux_degree = 5;
  static constexpr bool hilbert_dispersion = true;

  double flux(double u) const {
    const double square = u * u;
    return nonlinearity / power * square * (power % 2 == 0 ? 1 : u) * (power < 4 ? 1 : square) +
           cubic / 3 * square * u;
  }

  int power = 2;
  double cubic = 0;
};

/// All that the options say about the equation.
struct Physics {
  explicit Physics(const Options& options);

  ono::BenjaminOno benjamin_ono;
  GeneralEquation general;
  ono::Damping damping;
  ono::Varying varying;
  ono::Drag drag;
  ono::Rotation rotation;
  std::string checksum;  // Of the table of coefficients.
};

}  // namespace solve
