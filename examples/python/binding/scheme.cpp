// The paper's scheme, and the tools that go with it.

#include <optional>
#include <tuple>
#include <unordered_map>
#include <variant>
#include <vector>

#include "any_scheme.hpp"

namespace binding {
namespace {

using ono::State;

/// A scheme asks for f point by point, but Python is quick only on arrays. So `use(f)` is run again and
/// again, and the points that were new in one round are evaluated together for the next.
template <class Use>
auto in_rounds(const ono::Vectorised& f, const Use& use) {
  std::unordered_map<double, double> known;
  std::vector<double> fresh;
  const std::function<double(double)> lookup = [&](double x) {
    const auto [entry, is_new] = known.try_emplace(x, 0);
    if (is_new) {
      fresh.push_back(x);
    }
    return entry->second;
  };
  for (;; fresh.clear()) {
    auto result = use(lookup);
    if (fresh.empty()) {
      return result;
    }
    const Vector values = f.values(vector_of(fresh));
    for (std::size_t j = 0; j < fresh.size(); ++j) {
      known[fresh[j]] = values.data()[j];
    }
  }
}

/// A weight or a term may call Python, so all work goes through this.
template <class Any, class Work>
auto on_scheme(Any& any, const Work& work) {
  return without_gil([&] { return std::visit(work, any.scheme); });
}

State project(const AnyScheme& any, nb::handle data, const std::vector<double>& breaks) {
  const auto given = function_or_samples(data);
  return on_scheme(any, [&](const auto& scheme) {
    const auto* const samples = std::get_if<ono::Samples>(&given);
    return samples != nullptr ? ono::project_samples(scheme, *samples)
                              : in_rounds(std::get<ono::Vectorised>(given),
                                          [&](const auto& f) { return scheme.project(f, breaks); });
  });
}

auto advance(AnyScheme& any, State& state, double until, std::optional<double> max_step,
             std::optional<double> tolerance, nb::handle watch, bool always) {
  Watch call(watch, always);
  const ono::Report report = on_scheme(any, [&](auto& scheme) {
    return scheme.advance(state, {until, max_step, tolerance}, [&](const State& now) { call(now.time); });
  });
  return std::tuple(report.steps, report.iterations, report.evaluations, report.rejected);
}

/// `window` is empty, or has two ends.
auto error_norms(const AnyScheme& any, const State& state, nb::handle exact,
                 const std::vector<double>& window, const std::vector<double>& breaks) {
  const ono::Vectorised f = vectorised(exact);
  const auto [l2, relative_l2, max] = on_scheme(any, [&](const auto& scheme) {
    return in_rounds(f, [&](const auto& g) {
      return window.empty() ? ono::error_norms(scheme, state, g, breaks)
                            : ono::local_error_norms(scheme, state, g, window.at(0), window.at(1), breaks);
    });
  });
  return std::tuple(l2, relative_l2, max);
}

auto diagnose(const AnyScheme& any, const State& state) {
  const ono::Diagnosis found =
      on_scheme(any, [&](const auto& scheme) { return ono::diagnose(scheme, state); });
  return std::tuple(found.unresolved, found.at_ends, found.time_error, found.under_resolved(),
                    found.reaches_ends(), found.steps_too_long(), found.wrapped_at);
}

}  // namespace

void add_scheme(nb::module_& module) {
  nb::class_<State>(module, "State")
      .def_rw("time", &State::time)
      .def("coefficients", [](const State& state) { return state.coefficients; })
      .def("set_coefficients", [](State& state, const Vector& values) { state.coefficients = values; })
      .def("copy", [](const State& state) { return state; });
  nb::class_<AnyScheme>(module, "Scheme")
      .def_static("make", &make_scheme)
      .def("project", &project)
      .def("advance", &advance, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(),
           nb::arg())
      .def("error_norms", &error_norms)
      .def("diagnose", &diagnose)
      .def("evaluate",
           [](const AnyScheme& any, const State& state, const Vector& x) {
             return on_scheme(any, [&](const auto& scheme) -> Vector { return scheme.evaluate(state, x); });
           })
      .def("sample",
           [](const AnyScheme& any, const State& state) {
             return on_scheme(any, [&](const auto& scheme) { return scheme.sample(state); });
           })
      .def("grid",
           [](const AnyScheme& any) {
             return on_scheme(any, [](const auto& scheme) { return scheme.grid(); });
           })
      .def("weighted_norm",
           [](const AnyScheme& any, const State& state) {
             return on_scheme(any, [&](const auto& scheme) { return scheme.weighted_norm(state); });
           })
      .def("invariants",
           [](const AnyScheme& any, const State& state) {
             const auto [mass, momentum, energy] =
                 on_scheme(any, [&](const auto& scheme) { return scheme.invariants(state); });
             return std::tuple(mass, momentum, energy);
           })
      .def(
          "travelling_wave",  // The finder is compiled once, so Python asks with a scheme of the second kind.
          [](const AnyScheme& any, std::optional<double> speed, std::optional<double> height) {
            return without_gil([&] {
              return ono::travelling_wave(std::get<OtherScheme>(any.scheme), {speed, height});
            });
          },
          nb::arg().none(), nb::arg().none())
      .def_ro("set_up", &AnyScheme::set_up);
}

}  // namespace binding
