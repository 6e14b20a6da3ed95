// Each mistake must draw the message above it. must_not_compile_test.py checks that.

#include <ono/ono.hpp>

using namespace ono;

struct HalfAWeight {
  using Real = double;
  double value(double x) const;
};

struct HalfAnEquation {
  double flux(double u) const;
};

struct ComplexSymbol {
  static constexpr int flux_degree = 2;
  double flux(double u) const;
  std::complex<double> symbol(double k) const;
};

struct MutableSolver {
  SolverResult solve(FixedPointProblem<double>& problem, Vector<double>& x);
};

struct ShapelessElement {
  static constexpr int degree = 3;
};

struct SteplessStepper {
  static constexpr int order = 2;
  static constexpr int stages = 1;
  static constexpr bool adaptive = false;
  static constexpr bool exponential = false;
};

struct OrderlessStepper {
  template <class System>
  void step(System& system, typename System::Vector& u, double t, double dt) const;
};

struct FreeWaves {
  static constexpr int order = 1;

  template <class System>
  void step(System& system, typename System::Vector& u, double, double dt) const {
    u = system.propagate(dt, u);
  }
};

struct HalfAHilbert {
  static constexpr bool any_symbol = true;
};

struct HalfAQuadrature {
  static constexpr int inner = 7;
  static constexpr int outer = 8;
};

void mistakes(const Periodic& circle, const TruncatedLine& line, const WholeLine& whole_line, State& state) {
  // ono: unknown option
  Galerkin<Hermite3, int>{circle};
  // ono: repeated solver option; keep one
  Galerkin<Hermite3, Picard, Newton>{circle};
  // ono: repeated stepper option
  CrankNicolsonGalerkin<Hermite3, GaussCollocation<2>>{circle};
  // ono: the quadrature is too weak
  Galerkin<Hermite5, GLQuad<7, 7>>{circle};
  // ono: a weight is incompatible with Fourier
  Galerkin<Fourier, CutoffWeight>{circle};
  // ono: Pseudospectral is for Fourier and Rational
  Galerkin<Hermite3, Pseudospectral>{circle};
  // ono: Absorbing needs a TruncatedLine or a WholeLine
  Galerkin<Fourier, Absorbing>{circle};
  // ono: QuadratureHilbert is incompatible with Fourier
  Galerkin<Fourier, QuadratureHilbert>{circle};
  // ono: QuadratureHilbert serves only BenjaminOno
  Galerkin<Hermite3, QuadratureHilbert, KdV>{circle};
  // ono: TheoremCfl holds only for a finite element
  Galerkin<Fourier, TheoremCfl>{circle};
  // ono: only BenjaminOno and GeneralisedBenjaminOno exist on a WholeLine
  Galerkin<Rational, KdV>{whole_line};
  // ono: a TruncatedLine needs a dispersion like |k|^order
  Galerkin<Hermite3, IntermediateLongWave>{line};
  // ono: Fourier needs a Periodic domain
  Galerkin<Fourier>{line};
  // ono: a finite element needs a TruncatedLine or Periodic
  Galerkin<Hermite3>{whole_line};
  // ono: a constructor argument is not a policy of this scheme
  Galerkin<Hermite3>{circle, Picard{}};
  // ono: a weight needs the const members value(x) and derivative(x)
  Galerkin<Hermite3, HalfAWeight>{circle};
  // ono: an equation needs the const members flux(u) and symbol(k)
  Galerkin<Hermite3, HalfAnEquation>{circle};
  // ono: an equation's symbol(k) must be real
  Galerkin<Fourier, ComplexSymbol>{circle};
  // ono: an exponential stepper needs the element Fourier; with this one use GaussCollocation
  Galerkin<Hermite3, ExponentialGauss<4>>{circle};
  // ono: Rotation is unbounded on the long waves of this element
  Galerkin<Hermite3, Rotation>{circle};
  // ono: a solver's solve(problem, x) must be const
  Galerkin<Hermite3, MutableSolver>{circle};
  // ono: a stepper needs the const member template step(system, u, t, dt)
  Galerkin<Hermite3, SteplessStepper>{circle};
  // ono: a stepper needs the member `static constexpr int order`
  Galerkin<Hermite3, OrderlessStepper>{circle};
  // ono: the system's `propagate` needs the element Fourier
  Galerkin<Hermite3, FreeWaves>{circle}.step(state, 1);
  // ono: a Hilbert option needs the library's own Operator
  Galerkin<Hermite3, HalfAHilbert>{circle};
  // ono: a quadrature needs the static members inner, outer, inner_rule() and outer_rule()
  Galerkin<Hermite3, HalfAQuadrature>{circle};
  // ono: the first template argument must be an element
  Galerkin<ShapelessElement>{circle};
}
