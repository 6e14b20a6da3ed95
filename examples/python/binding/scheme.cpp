// The paper's scheme.

#include <tuple>
#include <variant>
#include <vector>

#include <ono/ono.hpp>

#include "calls.hpp"

namespace binding {
namespace {

using Scheme = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>>;

/// A scheme asks for f point by point, and always in one order. So a first round only notes the points.
ono::State project(const Scheme& scheme, const ono::Vectorised& f, const std::vector<double>& breaks) {
  std::vector<double> points;
  scheme.project([&](double x) { return points.push_back(x), 0.0; }, breaks);
  const Vector values = f.values(vector_of(points));
  std::size_t next = 0;
  return scheme.project(
      [&](double x) { return next < points.size() && points[next] == x ? values.data()[next++] : f(x); },
      breaks);
}

}  // namespace

void add_scheme(nb::module_& module) {
  using ono::State;
  const auto released = nb::call_guard<nb::gil_scoped_release>();
  nb::class_<State>(module, "State")
      .def_rw("time", &State::time)
      .def("coefficients", [](const State& state) { return state.coefficients; })
      .def("set_coefficients", [](State& state, const Vector& values) { state.coefficients = values; })
      .def("copy", [](const State& state) { return state; });
  nb::class_<Scheme>(module, "Scheme")
      .def_static(
          "make",
          [](bool is_line, double a, double b, ono::Index elements, double speed, double nonlinearity,
             double dispersion) {
            const ono::BenjaminOno equation{speed, nonlinearity, dispersion};
            return is_line ? Scheme(ono::TruncatedLine{a, b, elements}, equation)
                           : Scheme(ono::Periodic{a, b, elements}, equation);
          },
          released)
      .def("project",
           [](const Scheme& scheme, nb::handle data, const std::vector<double>& breaks) {
             const auto given = function_or_samples(data);
             const auto* const samples = std::get_if<ono::Samples>(&given);
             return without_gil([&] {
               return samples != nullptr ? ono::project_samples(scheme, *samples)
                                         : project(scheme, std::get<ono::Vectorised>(given), breaks);
             });
           })
      .def(
          "advance",
          [](Scheme& scheme, State& state, double until, std::optional<double> max_step,
             std::optional<double> tolerance, nb::handle watch, bool always) {
            Watch call(watch, always);
            const ono::Report report = without_gil([&] {
              return scheme.advance(state, {until, max_step, tolerance},
                                    [&](const State& now) { call(now.time); });
            });
            return std::tuple(report.steps, report.iterations, report.evaluations, report.rejected);
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg())
      .def(
          "evaluate",
          [](const Scheme& scheme, const State& state, const Vector& x) -> Vector {
            return scheme.evaluate(state, x);
          },
          released)
      .def("sample", &Scheme::sample, released)
      .def("grid", &Scheme::grid)
      .def(
          "invariants",
          [](const Scheme& scheme, const State& state) {
            const auto [mass, momentum, energy] = scheme.invariants(state);
            return std::tuple(mass, momentum, energy);
          },
          released)
      .def(
          "diagnose",
          [](const Scheme& scheme, const State& state) {
            const ono::Diagnosis found = ono::diagnose(scheme, state);
            return std::tuple(found.unresolved, found.at_ends, found.time_error, found.under_resolved(),
                              found.reaches_ends(), found.steps_too_long());
          },
          released)
      .def_prop_ro("set_up", &Scheme::set_up);
}

}  // namespace binding
