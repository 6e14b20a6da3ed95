#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <ono/equation/tabulated_equation.hpp>
#include <ono/ono.hpp>

#include "calls.hpp"

namespace binding {

inline constexpr int highest_degree = 8;

using Equation = ono::AnyEquation;

/// The built-in one of this name, from the fields of its struct.
inline Equation named_equation(const std::string& name, const std::vector<double>& fields) {
  const auto with_parameter = [&]<class E>(const E&) {
    return Equation(E{fields.at(0), fields.at(1), fields.at(2), fields.at(3)});
  };
  const auto plain = [&]<class E>(const E&) {
    return Equation(E{fields.at(fields.size() - 3), fields.at(fields.size() - 2), fields.back()});
  };
  if (name == "GeneralisedBenjaminOno") {
    const double power = fields.at(0);
    ono::detail::require(power == 2 || power == 3 || power == 4 || power == 5, "the power is ", power,
                         ", but must be 2, 3, 4 or 5; for another, make an Equation");
    return power == 2   ? plain(ono::BenjaminOno{})
           : power == 3 ? plain(ono::GeneralisedBenjaminOno<3>{})
           : power == 4 ? plain(ono::GeneralisedBenjaminOno<4>{})
                        : plain(ono::GeneralisedBenjaminOno<5>{});
  }
  return name == "BenjaminOno"            ? plain(ono::BenjaminOno{})
         : name == "KdV"                  ? plain(ono::KdV{})
         : name == "ExtendedKdV"          ? with_parameter(ono::ExtendedKdV{})
         : name == "IntermediateLongWave" ? with_parameter(ono::IntermediateLongWave{})
         : name == "Benjamin"             ? with_parameter(ono::Benjamin{})
                                          : with_parameter(ono::FractionalKdV{});
}

/// u at pairs of x and t, for the exact solution of this name.
inline Vector exact_values(const std::string& name, const std::vector<double>& fields, const Vector& x,
                           const Vector& t) {
  const auto values = [&](const auto& solution) -> Vector {
    ono::detail::require(x.size() == t.size(), "x and t must be equally many");
    return x.binaryExpr(t, [&](double place, double time) { return solution(place, time); });
  };
  if (name == "MultiSoliton") {
    std::vector<ono::Soliton> solitons;
    for (std::size_t j = 0; j < fields.size(); j += 2) {
      solitons.push_back({fields[j], fields.at(j + 1)});
    }
    return values(ono::MultiSoliton(solitons));
  }
  return name == "Soliton"        ? values(ono::Soliton{fields.at(0), fields.at(1)})
         : name == "KdVSoliton"   ? values(ono::KdVSoliton{fields.at(0), fields.at(1)})
         : name == "PeriodicWave" ? values(ono::PeriodicWave{fields.at(0), fields.at(1), fields.at(2)})
         : name == "GardnerSoliton"
             ? values(ono::GardnerSoliton{fields.at(0), fields.at(1), fields.at(2), fields.at(3) != 0})
             : values(ono::IntermediateLongWaveSoliton{fields.at(0), fields.at(1), fields.at(2)});
}

/// The terms that are not given do nothing.
struct Terms {
  ono::Damping damping{};
  ono::Rotation rotation{};
  ono::Drag drag{};
  ono::Varying varying{};
  std::optional<ono::Forcing> forcing{};
  bool absorbs = false;  // For a scheme only.
};

inline void add_equations(nb::module_& module) {
  nb::class_<Equation>(module, "Equation")
      .def_static("named", &named_equation)
      .def_static("tabulated",
                  [](nb::handle symbol, const std::vector<double>& flux) {
                    return Equation(ono::TabulatedEquation<highest_degree>(vectorised(symbol), flux));
                  })
      .def("symbol", [](const Equation& equation, const Vector& k) {
        return without_gil(
            [&]() -> Vector { return ono::detail::symbols_of<double>(equation, k.cwiseAbs()); });
      });
  nb::class_<Terms>(module, "Terms")
      .def(nb::init<>())
      .def("Damping",
           [](Terms& terms, double rate, double order) {
             terms.damping = {rate, order};
           })
      .def("Rotation", [](Terms& terms, double rate) { terms.rotation = {rate}; })
      .def_rw("absorbs", &Terms::absorbs)
      .def("Drag", [](Terms& terms, double rate) { terms.drag = {rate}; })
      .def("Varying",
           [](Terms& terms, const nb::tuple& f) {
             terms.varying = {of_time(f[0]), of_time(f[1]), of_time(f[2]), of_time(f[3]), of_time(f[4])};
           })
      .def("Forcing", [](Terms& terms, nb::handle g, bool takes_u) {
        terms.forcing =
            ono::Forcing::on_arrays([call = Callback(g)](std::span<const double> x, double t,
                                                         std::span<double> u) { call.fill(u, x, t, u); },
                                    takes_u);
      });
  module.def("exact_values", &exact_values, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace binding
