#include "profile.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <boost/math/tools/roots.hpp>

#include <ono/exact/gardner_soliton.hpp>
#include <ono/exact/intermediate_long_wave_soliton.hpp>
#include <ono/exact/kdv_soliton.hpp>
#include <ono/exact/multi_soliton.hpp>
#include <ono/io/netcdf.hpp>
#include <ono/io/parse_number.hpp>

#include "any_scheme.hpp"

namespace solve {
namespace {

// The defaults are the problems of the manual: fission on [−50, 50), the paper's two solitons, and a box.
constexpr double usual_reach = 50;
constexpr double gaussian_height = 1.5;
constexpr double gaussian_width = 6;
constexpr double box_width = 5;
constexpr double between_solitons = -45;

/// A named profile, and the ends that suit it.
struct Shape {
  Function u;
  double left;
  double right;
  std::vector<double> breaks{};
};

/// A solution for α = β = 1, times this, is one for the equation's own coefficients.
double soliton_unit(const Options& options) {
  require(options.nonlinearity != 0 && options.dispersion != 0,
          "a soliton needs a --nonlinearity and a --dispersion other than 0");
  return options.dispersion / options.nonlinearity;
}

/// The soliton of this height, for α = β = 1. An equation without a known one gets Benjamin–Ono's.
Function plain_soliton(const Options& options, double height) {
  if (options.equation == "kdv") {
    return ono::KdVSoliton{height / 3}.at(0);
  }
  if (options.cubic) {
    // For α = β = 1 the cubic coefficient is α₁β/α², and the height A has the speed A/3 + α₁A²/6.
    const double cubic = *options.cubic * options.dispersion / (options.nonlinearity * options.nonlinearity);
    require(cubic * height > -1, "with this --cubic, no soliton is as high as " +
                                     ono::to_text(-options.nonlinearity / *options.cubic) +
                                     "; give a lower --amplitude");
    return ono::GardnerSoliton{cubic, height / 3 + cubic * height * height / 6}.at(0);
  }
  if (options.depth) {
    const double depth = *options.depth;
    require(depth > 0, "--depth must be positive");
    const auto excess = [=](double angle) { return 2 * angle / depth * std::tan(angle / 2) - height; };
    const auto angles = boost::math::tools::bisect(excess, 0.0, std::numbers::pi,
                                                   boost::math::tools::eps_tolerance<double>());
    return ono::IntermediateLongWaveSoliton{depth, angles.first / depth}.at(0);
  }
  return ono::Soliton{height / 4}.at(0);
}

/// A named profile around x = 0, but for the paper's two solitons.
Shape shape_of(const Options& options, const Physics& physics) {
  if (options.initial == "travelling-wave") {
    const double period = options.right.value_or(usual_reach) - options.left.value_or(-usual_reach);
    return {travelling_wave(options, physics, period), -usual_reach, usual_reach};
  }
  if (options.initial == "two-solitons") {
    const ono::MultiSoliton pair{{0.3, -30}, {0.6, -55}};
    return {[pair, unit = soliton_unit(options)](double x) { return unit * pair(x, 0); }, -2 * usual_reach,
            2 * usual_reach};
  }
  if (options.initial == "soliton") {
    const double unit = soliton_unit(options);
    const double height = options.amplitude.value_or(2 * unit) / unit;
    require(height > 0, "a soliton's --amplitude must have the sign of --dispersion over --nonlinearity");
    const double reach = usual_reach * std::max(1.0, 2 / height);
    return {[v = plain_soliton(options, height), unit](double x) { return unit * v(x); }, -reach, reach};
  }
  if (options.initial == "gaussian") {
    const double height = options.amplitude.value_or(gaussian_height);
    const double width = options.width.value_or(gaussian_width);
    const double reach = usual_reach * width / gaussian_width;
    return {[=](double x) { return height * std::exp(-std::pow(x / width, 2)); }, -reach, reach};
  }
  const double height = options.amplitude.value_or(1);
  const double width = options.width.value_or(box_width);
  const double reach = usual_reach / box_width * width;
  return {[=](double x) { return std::abs(x) < width ? height : 0; }, -reach, reach, {-width, width}};
}

void name_profile(const Options& options, Profile& profile) {
  const Shape named = shape_of(options, profile.physics);
  profile.breaks = named.breaks;
  const double position = options.position.value_or(0);
  profile.left = options.left.value_or(named.left + std::min(position / 2, 0.0));
  profile.right = options.right.value_or(named.right + std::max(position / 2, 0.0));
  require(position >= profile.left && position <= profile.right,
          "the profile's --position lies outside the domain; set --left and --right");
  for (double& point : profile.breaks) {
    point += position;
  }
  // On a circle, a profile is cut opposite its centre, where it is smallest and its two sides meet.
  const double centre = options.initial == "two-solitons" ? between_solitons : 0;
  const double period = options.domain == "periodic" ? profile.right - profile.left : HUGE_VAL;
  // A soliton's long tails meet there in a kink, whose short waves an accurate run would have to follow.
  const bool blended = options.automatic && options.domain == "periodic" && options.has_solitons();
  profile.u = [=, shape = named.u](double x) {
    // Of the period. It changes only the far tails, and needs few modes.
    constexpr double blend_width = 1.0 / 64;
    const double offset = std::remainder(x - position - centre, period);
    const double near = shape(centre + offset);
    if (!blended) {
      return near;
    }
    const double weight = std::erfc((0.5 - std::abs(offset) / period) / blend_width) / 2;
    return std::lerp(near, shape(centre + offset - std::copysign(period, offset)), weight);
  };
}

/// On a line, default ends make room for where the waves go: with the long waves, and solitons ahead of them.
void follow_the_wave(const Options& options, Profile& profile) {
  constexpr int points = 2000;  // A few of them fall on any hump that the default ends were made for.
  double peak = 0;
  double from = profile.right;
  double to = profile.left;
  for (const bool locating : {false, true}) {
    for (int j = 0; j <= points; ++j) {
      const double x = std::lerp(profile.left, profile.right, static_cast<double>(j) / points);
      const double u = profile.u(x);
      peak = std::abs(u) > std::abs(peak) ? u : peak;
      if (locating && std::abs(u) > std::abs(peak) / 2) {
        from = std::min(from, x);
        to = std::max(to, x);
      }
    }
  }
  constexpr double under_benjamin_ono = 0.25;  // The speed of a soliton over that of the fluid at its crest.
  constexpr double under_kdv = 0.34;           // It is a third, and this errs on the fast side.
  constexpr double from_hump = 2;              // A hump may turn into a soliton that is twice as high.
  const double of_crest = (options.has_hilbert_dispersion() ? under_benjamin_ono : under_kdv) *
                          (options.has_solitons() ? 1 : from_hump);
  const double fluid = peak == 0 ? 0 : 2 * profile.physics.general.flux(peak) / peak;
  const double speed =
      options.wave_speed.value_or(options.speed + (fluid * options.dispersion > 0 ? of_crest * fluid : 0));
  constexpr double kept = 0.8;  // Of the first margin, so that a short run leaves the ends as they are.
  const double margin = kept * std::min(from - profile.left, profile.right - to);
  for (const double pace : {options.speed, speed}) {
    const double path = pace * (options.last_time() - options.first_time());
    profile.left = std::min(profile.left, std::floor(from + path - margin));
    profile.right = std::max(profile.right, std::ceil(to + path + margin));
  }
}

}  // namespace

Profile make_profile(const Options& options) {
  Profile profile{Physics(options)};
  profile.settings = options.recorded;
  profile.labels = options.labels;
  if (!profile.physics.checksum.empty()) {
    profile.settings["coefficients_crc32"] = profile.physics.checksum;
  }
  options.has_named_profile() ? name_profile(options, profile) : measure(options, profile);

  // A run keeps the ends that it began with, and those of release 0.1 did not follow the wave.
  const ono::SetUp stored = options.stored ? ono::read_set_up(options.output) : ono::SetUp{};
  const bool may_widen = options.has_named_profile() || profile.decayed;
  if (options.domain != "periodic" && !options.left && !options.signal && may_widen &&
      (!options.stored || stored.contains("left"))) {
    follow_the_wave(options, profile);
    for (auto [name, end] : {std::pair("left", &profile.left), std::pair("right", &profile.right)}) {
      *end = options.stored ? ono::parse_number(stored.at(name)).value_or(*end) : *end;
      profile.settings[name] = ono::to_text(*end);
    }
  }
  return profile;
}

ono::AnyDomain<double> make_domain(const Options& options, double left, double right, ono::Index resolution) {
  if (options.domain == "periodic") {
    return ono::Periodic{left, right, resolution};
  }
  if (options.domain == "line") {
    return ono::TruncatedLine{left, right, resolution};
  }
  constexpr double scale = 0.25;  // Of the window, which then holds seven tenths of the points.
  return ono::WholeLine{(left + right) / 2, scale * (right - left), resolution};
}

}  // namespace solve
