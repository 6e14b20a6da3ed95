#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/driver/advance_options.hpp>

#include "equation.hpp"

namespace solve {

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

/// The scheme that the options name, on the domain.
std::unique_ptr<AnyScheme> make_scheme(const Options& options, const Physics& physics,
                                       const ono::AnyDomain<double>& domain);

/// The travelling wave that the options ask for, with its crest at x = 0, on a circle of this period or else
/// on the line.
Function travelling_wave(const Options& options, const Physics& physics, double period);

}  // namespace solve
