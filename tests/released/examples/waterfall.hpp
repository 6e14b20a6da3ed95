#pragma once

#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

#include <ono/solve/solution.hpp>

/// Draws every `stride`-th profile of a solution on [left, right] as an SVG picture, each above the one
/// before.
inline void draw_waterfall(const std::string& path, const std::string& title, const ono::Solution& u,
                           double left, double right, std::size_t stride = 1) {
  constexpr int width = 800;
  constexpr double rise = 400;  // From the first profile to the last.
  constexpr double tallest = 90;
  const ono::Vector<double> x = ono::Vector<double>::LinSpaced(width + 1, left, right);
  const std::vector<double> times = u.times();
  const double unit = tallest / u.values(x, u.time()).cwiseAbs().maxCoeff();

  std::ofstream svg(path);
  svg << R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="-70 -530 900 600" font-family="sans-serif">)"
      << R"(<rect x="-70" y="-530" width="900" height="600" fill="white"/>)"
      << R"(<text y="-505">)" << title << "</text>\n"
      << R"(<text y="55">x = )" << left << R"(</text><text y="55" text-anchor="end" x="800">x = )" << right
      << "</text>\n"
      << R"(<text x="-65">t = )" << times.front() << R"(</text><text x="-65" y="-400">t = )" << times.back()
      << "</text>\n";
  for (std::size_t k = 0; k < times.size(); k += stride) {
    const ono::Vector<double> profile = u.values(x, times[k]);
    const double base = rise * (times[k] - times.front()) / (times.back() - times.front());
    svg << R"(<polyline fill="none" stroke="steelblue" points=")";
    for (int j = 0; j <= width; ++j) {
      svg << j << ',' << -base - unit * profile[j] << ' ';
    }
    svg << "\"/>\n";
  }
  if (!(svg << "</svg>\n" << std::flush)) {
    throw std::runtime_error(path + " cannot be written");
  }
}
