#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/driver/advance_options.hpp>
#include <ono/equation/benjamin_ono.hpp>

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

/// One of the precompiled schemes. It models `ono::Scheme`, so the rest of the program is compiled once.
class AnyScheme {
 public:
  using Real = double;
  using State = ono::State;
  using Observer = std::function<bool(const State&)>;

  virtual ~AnyScheme() = default;
  virtual const ono::AnyDomain<double>& domain() const = 0;
  virtual const ono::SetUp& set_up() const = 0;
  virtual ono::Index size() const = 0;
  virtual double spacing() const = 0;
  virtual ono::Vector<double> grid() const = 0;
  virtual State project_with_breaks(const Function& f, const std::vector<double>& breaks) const = 0;
  virtual ono::Report advance(State& state, const ono::AdvanceOptions& options, const Observer& observer) = 0;
  virtual double evaluate(const State& state, double x) const = 0;
  virtual ono::Vector<double> sample(const State& state) const = 0;
  virtual ono::Vector<double> spectrum(const State& state) const = 0;
  virtual ono::Invariants<double> invariants(const State& state) const = 0;

  State project(const Function& f) const { return project_with_breaks(f, {}); }
};

/// The scheme of this name on the domain.
std::unique_ptr<AnyScheme> make_scheme(const std::string& name, const ono::AnyDomain<double>& domain,
                                       const ono::BenjaminOno& equation);

/// The same for the other equations.
std::unique_ptr<AnyScheme> make_scheme(const std::string& name, const ono::Periodic& domain,
                                       const AnyEquation& equation);

}  // namespace solve
