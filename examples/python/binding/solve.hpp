#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

#include <ono/solve.hpp>

#include "equations.hpp"

namespace binding {

using Region = std::tuple<bool, double, double>;  // Whether it is a line, and its ends.

inline ono::Solution solve(const Region& region, nb::handle data, const Equation& equation,
                           const Terms& terms, ono::SolveOptions options, nb::handle watch, bool always) {
  const auto given = function_or_samples(data);
  options.observer = [call = Watch(watch, always)](const ono::SolveProgress& now) mutable {
    call(now.pass, now.time, now.size);
  };
  const auto with = [&](const auto&... policies) {
    const auto& [is_line, a, b] = region;
    const auto on = [&](const auto& where) {
      return std::visit(
          [&](const auto& u) {
            return ono::solve(where, u, options, policies..., terms.damping, terms.rotation, terms.drag,
                              terms.varying);
          },
          given);
    };
    return is_line ? on(ono::Line{a, b}) : on(ono::Circle{a, b});
  };
  return without_gil([&] { return terms.forcing ? with(equation, *terms.forcing) : with(equation); });
}

inline Region region_of(const ono::Solution& u) {
  return std::visit(
      [&](const auto& ends) { return Region(std::holds_alternative<ono::Line>(u.region()), ends.a, ends.b); },
      u.region());
}

/// What a pickle holds. It is for the same release, as between the processes of a cluster.
using ProfileState = std::tuple<std::vector<double>, ono::detail::Modes, std::vector<double>,
                                ono::detail::Matrix<double>, ono::Index>;
using SolutionState = std::tuple<std::string, std::vector<ProfileState>, Region, bool, double, ono::Index,
                                 ono::SetUp, std::vector<std::string>>;

template <class Profile>
auto numbers_of(Profile& p) {
  return std::array{&p.time,
                    &p.series.origin,
                    &p.series.period,
                    &p.left,
                    &p.right,
                    &p.levels.left,
                    &p.levels.right,
                    &p.invariants.mass,
                    &p.invariants.momentum,
                    &p.invariants.energy,
                    &p.error,
                    &p.spacing};
}

inline SolutionState state_of(const ono::Solution& u) {
  std::vector<ProfileState> profiles;
  for (const ono::detail::Profile& profile : u.detail_findings().profiles) {
    std::vector<double> numbers;
    for (const double* number : numbers_of(profile)) {
      numbers.push_back(*number);
    }
    profiles.emplace_back(numbers, profile.series.modes, profile.pieces.ends, profile.pieces.values,
                          profile.unknowns);
  }
  return {ONO_VERSION_STRING, profiles,  region_of(u), u.method() == ono::SolveMethod::explicit_formula,
          u.tolerance(),      u.steps(), u.set_up(),   u.warnings()};
}

inline ono::Solution solution_of(const SolutionState& state) {
  const auto& [version, profiles, region, by_formula, tolerance, steps, set_up, warnings] = state;
  const auto& [is_line, a, b] = region;
  ono::detail::require(version == ONO_VERSION_STRING && !profiles.empty(), "the pickle is of release ",
                       version, "; keep results as run files, which every release opens");
  ono::detail::Findings found{
      {},
      ono::Circle{a, b},
      by_formula ? ono::SolveMethod::explicit_formula : ono::SolveMethod::time_stepping,
      tolerance,
      steps,
      set_up,
      warnings};
  if (is_line) {
    found.region = ono::Line{a, b};
  }
  for (const auto& [numbers, modes, ends, values, unknowns] : profiles) {
    ono::detail::Profile& profile = found.profiles.emplace_back();
    profile.series.modes = modes;
    profile.pieces = {ends, values};
    profile.unknowns = unknowns;
    std::size_t next = 0;
    for (double* number : numbers_of(profile)) {
      *number = numbers.at(next++);
    }
  }
  return ono::Solution(std::move(found));
}

inline void add_solve(nb::module_& module) {
  using ono::Solution;
  nb::class_<Solution>(module, "Solution")
      .def("values", &Solution::values, nb::call_guard<nb::gil_scoped_release>())
      .def("invariants",
           [](const Solution& u, double t) {
             const auto [mass, momentum, energy] = u.invariants(t);
             return std::tuple(mass, momentum, energy);
           })
      .def_prop_ro("error", &Solution::error)
      .def_prop_ro("tolerance", &Solution::tolerance)
      .def_prop_ro("by_formula",
                   [](const Solution& u) { return u.method() == ono::SolveMethod::explicit_formula; })
      .def_prop_ro("size", &Solution::size)
      .def_prop_ro("steps", &Solution::steps)
      .def_prop_ro("spacing", &Solution::spacing)
      .def("grid", &Solution::grid)
      .def_prop_ro("region", &region_of)
      .def_prop_ro("set_up", &Solution::set_up)
      .def_prop_ro("time", &Solution::time)
      .def_prop_ro("times", &Solution::times)
      .def_prop_ro("warnings", &Solution::warnings)
      .def("state", &state_of)
      .def_static("from_state", &solution_of);
  module.def(
      "solve",
      [](const Region& region, nb::handle data, const Equation& equation, const Terms& terms, double until,
         std::optional<double> tolerance, std::vector<double> times, std::vector<double> breaks, double start,
         std::optional<double> max_work, std::vector<double> break_times, std::optional<bool> by_formula,
         nb::handle watch, bool always) {
        const auto method = by_formula ? std::optional(*by_formula ? ono::SolveMethod::explicit_formula
                                                                   : ono::SolveMethod::time_stepping)
                                       : std::nullopt;
        return solve(region, data, equation, terms,
                     {until,
                      tolerance,
                      std::move(times),
                      std::move(breaks),
                      {},
                      start,
                      max_work.value_or(ono::SolveOptions{}.max_work),
                      std::move(break_times),
                      method},
                     watch, always);
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
      nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
}

}  // namespace binding
