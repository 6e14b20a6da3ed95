#pragma once

#include <ono/stepper/gauss_collocation.hpp>

namespace ono {

/// Crank–Nicolson as the paper writes it, with the nonlinear term at the mean of uⁿ and uⁿ⁺¹. That is the
/// implicit midpoint rule, or Gauss collocation with one stage. The default.
using CrankNicolson = GaussCollocation<1>;

}  // namespace ono
