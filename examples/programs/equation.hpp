#pragma once

#include <functional>
#include <string>

#include <ono/equation/any_equation.hpp>
#include <ono/equation/benjamin_ono.hpp>
#include <ono/term/damping.hpp>
#include <ono/term/drag.hpp>
#include <ono/term/rotation.hpp>
#include <ono/term/varying.hpp>

#include "options.hpp"

namespace solve {

using Function = std::function<double(double)>;

/// For the schemes without added terms, which take only a quadratic flux.
struct QuadraticEquation : ono::AnyEquation {
  static constexpr int flux_degree = 2;
};

/// For the others. Its claim of Hilbert dispersion is only put to use if it is true.
struct GeneralEquation : ono::AnyEquation {
  static constexpr int flux_degree = 5;
  static constexpr bool hilbert_dispersion = true;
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
