#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include <nanobind/stl/filesystem.h>

#include <ono/sea.hpp>

#include "solve.hpp"
#include "tables.hpp"

namespace binding {

using Matrix = ono::detail::Matrix<double>;

/// Its depths and reduced gravities, the table of its current, and its density.
using WaterState = std::tuple<std::vector<double>, std::vector<double>, std::vector<double>, Matrix, double>;
using WatersState = std::tuple<std::vector<double>, std::vector<WaterState>, int>;
using PredictionState =
    std::tuple<SolutionState, std::vector<double>, std::vector<double>, std::vector<double>, Matrix,
               WatersState, ono::SetUp, std::vector<std::string>>;

inline WatersState state_of(const ono::detail::sea::Waters& waters) {
  std::vector<WaterState> all;
  for (const auto& [column, current, density] : waters.all) {
    auto& state = all.emplace_back(std::vector<double>(), std::vector<double>(), current.table.ends,
                                   current.table.values, density);
    for (const auto& point : column.points()) {
      std::get<0>(state).push_back(point.depth);
      std::get<1>(state).push_back(point.gravity);
    }
  }
  return {waters.places, all, waters.number};
}

inline ono::detail::sea::Waters waters_of(const WatersState& state) {
  namespace sea = ono::detail::sea;
  sea::Waters waters{std::get<0>(state), {}, std::get<2>(state)};
  for (const auto& [depths, gravities, ends, currents, density] : std::get<1>(state)) {
    std::vector<sea::WaterColumn::Point> points;
    for (std::size_t j = 0; j < depths.size(); ++j) {
      points.push_back({depths[j], gravities.at(j)});
    }
    waters.all.push_back({{points, depths.back()}, sea::Current({ends, currents}), density});
  }
  return waters;
}

inline std::optional<ono::FunctionOrSamples> if_given(nb::handle data) {
  return data.is_none() ? std::nullopt : std::optional(function_or_samples(data));
}

inline void add_water(nb::module_& module) {
  using ono::Mode;
  using ono::Stratification;
  nb::class_<Stratification>(module, "Stratification")
      .def_static("from_layers",
                  [](const Vector& thicknesses, const Vector& densities) {
                    return Stratification::from_layers(thicknesses, densities);
                  })
      .def_static("from_buoyancy",
                  [](nb::handle n_squared) { return Stratification::from_buoyancy(vectorised(n_squared)); })
      .def_static("from_state",
                  [](const std::vector<double>& depths, const std::vector<double>& densities,
                     const std::vector<std::string>& assumed, const std::vector<std::string>& warnings) {
                    return Stratification::detail_restored(depths, densities, {assumed, warnings});
                  })
      .def_static(
          "read",
          [](const std::filesystem::path& path, const std::string& columns, int kind,
             std::optional<double> latitude) {
            return ono::read_cast(path, {columns, static_cast<ono::DensityKind>(kind), latitude});
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def_prop_ro("depths", &Stratification::depths)
      .def_prop_ro("densities", &Stratification::densities)
      .def_prop_ro("assumed", &Stratification::assumed)
      .def_prop_ro("warnings", &Stratification::warnings);
  nb::class_<Mode>(module, "Mode")
      .def_static(
          "find",
          [](const Stratification& water, std::optional<double> bottom, int number, nb::handle current) {
            const ono::ModeOptions options{bottom, number, if_given(current)};
            return without_gil([&] { return ono::vertical_mode(water, options); });
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none())
      .def_prop_ro("speed", &Mode::speed)
      .def_prop_ro("nonlinearity", &Mode::nonlinearity)
      .def_prop_ro("dispersion", &Mode::dispersion)
      .def_prop_ro("cubic", &Mode::cubic)
      .def_prop_ro("bottom", &Mode::bottom)
      .def_prop_ro("reference_depth", &Mode::reference_depth)
      .def_prop_ro("energy_flux_factor", &Mode::energy_flux_factor)
      .def_prop_ro("warnings", &Mode::warnings)
      .def("shape",
           [](const Mode& mode, const Vector& depths) -> Vector {
             return depths.unaryExpr([&](double depth) { return mode.shape(depth); });
           })
      .def("correction",
           [](const Mode& mode, const Vector& depths) -> Vector {
             return depths.unaryExpr([&](double depth) { return mode.correction(depth); });
           })
      .def("solitary_wave",
           [](const Mode& mode, double height, const Vector& x, double t) {
             const ono::InternalSolitaryWave wave = mode.solitary_wave(height);
             return std::tuple(wave.speed(), wave.width(),
                               Vector(x.unaryExpr([&](double place) { return wave(place, t); })));
           })
      .def(
          "phase_speed",
          [](const Mode& mode, const Vector& k) -> Vector {
            return k.unaryExpr([&](double one) { return mode.phase_speed(one); });
          },
          nb::call_guard<nb::gil_scoped_release>())
      .def("full_dispersion", [](const Mode& mode) { return Equation(mode.full_dispersion()); })
      .def("benjamin_ono", [](const Mode& mode) {
        const auto [speed, nonlinearity, dispersion] = mode.benjamin_ono();
        return std::tuple(speed, nonlinearity, dispersion);
      });
}

inline void add_predict(nb::module_& module) {
  using ono::Prediction;
  using ono::PredictOptions;
  nb::class_<PredictOptions>(module, "PredictOptions")
      .def(nb::init<>())
      .def_rw("from_", &PredictOptions::from)
      .def_rw("to", &PredictOptions::to)
      .def_rw("places", &PredictOptions::places)
      .def_rw("tolerance", &PredictOptions::tolerance)
      .def_rw("latitude", &PredictOptions::latitude)
      .def_rw("drag", &PredictOptions::drag)
      .def_rw("bottom_drag", &PredictOptions::bottom_drag)
      .def_rw("mode", &PredictOptions::mode)
      .def_rw("extended", &PredictOptions::extended)
      .def_rw("periodic", &PredictOptions::periodic)
      .def_rw("until", &PredictOptions::until)
      .def_rw("same_times", &PredictOptions::same_times)
      .def_rw("max_work", &PredictOptions::max_work);
  nb::class_<Prediction>(module, "Prediction")
      .def("values", &Prediction::values, nb::call_guard<nb::gil_scoped_release>())
      .def(
          "fields",
          [](const Prediction& far, double x, const Vector& times, const Vector& depths) {
            const ono::Fields all = far.fields(x, times, depths);
            return std::tuple(all.displacement, all.current, all.vertical_current);
          },
          nb::call_guard<nb::gil_scoped_release>())
      .def("energy_flux", &Prediction::energy_flux)
      .def("reference_depth", &Prediction::reference_depth)
      .def("times", &Prediction::times)
      .def("delay", &Prediction::delay)
      .def("section",
           [](const Prediction& far, double x) {
             const auto [bottom, speed, nonlinearity, dispersion, cubic, gain] = far.section(x);
             return std::tuple(bottom, speed, nonlinearity, dispersion, cubic, gain);
           })
      .def_prop_ro("places", &Prediction::places)
      .def_prop_ro("error", &Prediction::error)
      .def_prop_ro("tolerance", &Prediction::tolerance)
      .def_prop_ro("is_periodic", &Prediction::is_periodic)
      .def_prop_ro("set_up", &Prediction::set_up)
      .def_prop_ro("warnings", &Prediction::warnings)
      .def("state",
           [](const Prediction& far) {
             const auto& [solution, places, times, sections, waters, set_up, warnings, gap_warning] =
                 far.detail_findings();
             return PredictionState(state_of(solution), places, times, sections.ends, sections.values,
                                    state_of(waters), set_up, warnings);
           })
      .def_static("from_state", [](const PredictionState& state) {
        const auto& [solution, places, times, ends, sections, waters, set_up, warnings] = state;
        return Prediction(
            {solution_of(solution), places, times, {ends, sections}, waters_of(waters), set_up, warnings});
      });
  module.def(
      "predict",
      [](const std::vector<std::tuple<double, ono::Stratification>>& casts, nb::handle bottom,
         nb::handle record, nb::handle current, PredictOptions options, nb::handle watch, bool always) {
        std::vector<ono::Station> stations;
        stations.reserve(casts.size());
        for (const auto& [place, water] : casts) {
          stations.push_back({place, water});
        }
        options.observer = [call = Watch(watch, always)](double place) mutable { call(place); };
        options.current = if_given(current);
        const auto depth = function_or_samples(bottom);
        const auto u = function_or_samples(record);
        return without_gil([&] { return ono::predict(stations, depth, u, options); });
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());
  module.def("solitons_in", [](bool of_record, double a, double b, nb::handle data, bool is_kdv, double speed,
                               double nonlinearity, double dispersion) {
    const auto u = function_or_samples(data);
    const auto under = [&](const auto& equation) {
      return of_record ? ono::solitons_in(ono::TimeWindow{a, b}, u, equation)
                       : ono::solitons_in(ono::Line{a, b}, u, equation);
    };
    std::vector<std::tuple<double, double, double>> waves;
    for (const ono::SolitaryWave& wave : without_gil([&] {
           return is_kdv ? under(ono::KdV{speed, nonlinearity, dispersion})
                         : under(ono::BenjaminOno{speed, nonlinearity, dispersion});
         })) {
      waves.emplace_back(wave.speed, wave.height, wave.error);
    }
    return waves;
  });
}

}  // namespace binding
