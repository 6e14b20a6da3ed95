#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/sea/transect.hpp>
#include <ono/solve/solution.hpp>

// What a `Prediction` keeps of its transect.
namespace ono::detail::sea {

/// All that a `Prediction` holds.
struct Predicted {
  Solution solution;           // B(X, s), with X = τ − t and B = u/gain.
  std::vector<double> places;  // Ascending,
  std::vector<double> times;   // and their s.
  Piecewise sections;          // Against x: the fields of `Section`, and then τ.
  Waters waters;
  SetUp set_up;
  std::vector<std::string> warnings;
  std::string gap_warning{};
};

/// Those of `Prediction::set_up`.
inline SetUp tables_of(const Transect& transect) {
  constexpr std::size_t rows = 256;
  const auto row = [](std::initializer_list<double> values) {
    std::string text;
    for (const double value : values) {
      text += text.empty() ? '\n' : ',';
      text += to_text(static_cast<float>(value));
    }
    return text;
  };
  const std::vector<double> depths = transect.nearest_cast(0).depths();
  const std::vector<double> densities = transect.nearest_cast(0).densities();
  const LongWave mode = transect.waters.nearest_mode(0, transect.at(0).bottom).wave;
  SetUp tables{{"cast", "depth,density"},
               {"mode", "depth,shape"},
               {"transect", "x,bottom,speed,nonlinearity,dispersion,cubic,gain,delay"}};
  for (std::size_t j = 0; j < depths.size(); j += depths.size() / rows + 1) {
    tables["cast"] += row({depths[j], densities[j]});
  }
  for (std::size_t j = 0; j <= rows; ++j) {
    const double part = static_cast<double>(j) / rows;
    const double x = part * transect.end();
    const auto [bottom, speed, nonlinearity, dispersion, cubic, gain] = transect.at(x);
    tables["mode"] +=
        row({part * mode.depths.back(), j == rows ? 0 : mode.at(mode.shape, part * mode.depths.back())});
    tables["transect"] += row({x, bottom, speed, nonlinearity, dispersion, cubic, gain, transect.delay(x)});
  }
  return tables;
}

inline Predicted findings_of(Solution solution, const Transect& transect, const std::vector<double>& places,
                             bool extended, std::vector<std::string> warnings, std::string gap_warning) {
  std::vector<double> times(places.size());
  std::transform(places.begin(), places.end(), times.begin(), [&](double x) { return transect.time_at(x); });
  SetUp set_up = tables_of(transect);
  set_up.insert({{"element", "ono::predict"},
                 {"equation", extended ? "ExtendedKdV along a transect" : "KdV along a transect"},
                 {"estimated_error", to_text(static_cast<float>(solution.error()))}});
  return {std::move(solution),
          places,
          times,
          transect.sections(),
          transect.waters,
          std::move(set_up),
          std::move(warnings),
          std::move(gap_warning)};
}

}  // namespace ono::detail::sea
