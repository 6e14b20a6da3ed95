#include "any_scheme.hpp"

#include <variant>

#include <ono/ono.hpp>

namespace solve {
namespace {

template <class... Policies>
class Precompiled final : public AnyScheme {
 public:
  template <class Domain, class Equation>
  Precompiled(const Domain& domain, const Equation& equation) : scheme_(domain, equation) {}

  const ono::AnyDomain<double>& domain() const override { return scheme_.domain(); }
  const ono::SetUp& set_up() const override { return scheme_.set_up(); }
  ono::Index size() const override { return scheme_.size(); }
  double spacing() const override { return scheme_.spacing(); }
  ono::Vector<double> grid() const override { return scheme_.grid(); }
  double evaluate(const State& state, double x) const override { return scheme_.evaluate(state, x); }
  ono::Vector<double> sample(const State& state) const override { return scheme_.sample(state); }
  ono::Vector<double> spectrum(const State& state) const override { return scheme_.spectrum(state); }
  ono::Invariants<double> invariants(const State& state) const override { return scheme_.invariants(state); }

  State project_with_breaks(const Function& f, const std::vector<double>& breaks) const override {
    return scheme_.project(f, breaks);
  }

  ono::Report advance(State& state, const ono::AdvanceOptions& options, const Observer& observer) override {
    return scheme_.advance(state, options, observer);
  }

 private:
  ono::Galerkin<Policies...> scheme_;
};

using HighOrder = ono::GaussCollocation<4>;

template <class Domain, class Equation>
std::unique_ptr<AnyScheme> make(const std::string& name, const Domain& domain, const Equation& equation) {
  if constexpr (std::same_as<Domain, ono::WholeLine>) {
    return std::make_unique<Precompiled<ono::Rational, HighOrder, Equation>>(domain, equation);
  } else {
    if constexpr (std::same_as<Domain, ono::Periodic>) {
      if (name == "spectral") {
        return std::make_unique<Precompiled<ono::Fourier, HighOrder, Equation>>(domain, equation);
      }
    }
    if (name == "spline") {
      return std::make_unique<Precompiled<ono::BSpline<5>, ono::Unweighted, HighOrder, Equation>>(domain,
                                                                                                  equation);
    }
    return std::make_unique<Precompiled<ono::Hermite3, ono::CrankNicolson, Equation>>(domain, equation);
  }
}

}  // namespace

std::unique_ptr<AnyScheme> make_scheme(const std::string& name, const ono::AnyDomain<double>& domain,
                                       const ono::BenjaminOno& equation) {
  return std::visit([&](const auto& kind) { return make(name, kind, equation); }, domain);
}

std::unique_ptr<AnyScheme> make_scheme(const std::string& name, const ono::Periodic& domain,
                                       const AnyEquation& equation) {
  return make(name, domain, equation);
}

}  // namespace solve
