#include "profile.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <utility>
#include <variant>

#include <boost/crc.hpp>
#include <boost/math/tools/roots.hpp>

#include <ono/exact/intermediate_long_wave_soliton.hpp>
#include <ono/exact/kdv_soliton.hpp>
#include <ono/exact/multi_soliton.hpp>
#include <ono/io/read_samples.hpp>

namespace solve {
namespace {

constexpr ono::Index any_resolution = 4;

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
Profile shape_of(const Options& options) {
  if (options.initial == "two-solitons") {
    const ono::MultiSoliton pair{{0.3, -30}, {0.6, -55}};
    return {[pair, unit = soliton_unit(options)](double x) { return unit * pair(x, 0); }, -100, 100};
  }
  if (options.initial == "soliton") {
    const double unit = soliton_unit(options);
    const double height = options.amplitude.value_or(2 * unit) / unit;
    require(height > 0, "a soliton's --amplitude must have the sign of --dispersion over --nonlinearity");
    const double reach = std::max(50.0, 100 / height);
    return {[v = plain_soliton(options, height), unit](double x) { return unit * v(x); }, -reach, reach};
  }
  if (options.initial == "gaussian") {
    const double height = options.amplitude.value_or(1.5);
    const double width = options.width.value_or(6);
    const double reach = 50 * width / 6;
    return {[=](double x) { return height * std::exp(-std::pow(x / width, 2)); }, -reach, reach};
  }
  const double height = options.amplitude.value_or(1);
  const double width = options.width.value_or(5);
  return {
      [=](double x) { return std::abs(x) < width ? height : 0; }, -10 * width, 10 * width, {-width, width}};
}

Profile named_profile(const Options& options) {
  Profile profile = shape_of(options);
  const double position = options.position.value_or(0);
  profile.left = options.left.value_or(profile.left + std::min(position / 2, 0.0));
  profile.right = options.right.value_or(profile.right + std::max(position / 2, 0.0));
  require(position >= profile.left && position <= profile.right,
          "the profile's --position lies outside the domain; set --left and --right");
  for (double& point : profile.breaks) {
    point += position;
  }
  // On a circle, a profile is cut opposite its centre, where it is smallest and its two sides meet.
  const double centre = options.initial == "two-solitons" ? -45 : 0;
  const double period = options.domain == "periodic" ? profile.right - profile.left : HUGE_VAL;
  profile.u = [=, shape = profile.u](double x) {
    return shape(centre + std::remainder(x - position - centre, period));
  };
  return profile;
}

/// On the whole line, the samples' range, but no more than four times that in which the wave lies.
void fit_to_wave(const ono::Samples& samples, Profile& profile) {
  const auto [low, high] = std::minmax_element(samples.u.begin(), samples.u.end());
  const auto in_wave = [level = std::max(-*low, *high) / 1000](double u) { return std::abs(u) >= level; };
  const auto before = std::find_if(samples.u.begin(), samples.u.end(), in_wave) - samples.u.begin();
  const auto after = std::find_if(samples.u.rbegin(), samples.u.rend(), in_wave) - samples.u.rbegin();
  const double first = *(samples.x.begin() + before);
  const double last = *(samples.x.rbegin() + after);
  if (first < last) {
    profile.left = std::max(profile.left, first - 1.5 * (last - first));
    profile.right = std::min(profile.right, last + 1.5 * (last - first));
  }
}

Profile profile_of(const ono::Samples& samples, const Options& options) {
  const double first = samples.x.front();
  const double last = samples.x.back();
  Profile profile{{}, options.left.value_or(first), options.right.value_or(last)};
  if (options.domain == "periodic" && !options.left) {
    const ono::Periodic circle = ono::periodic_domain(samples, any_resolution);
    profile.left = circle.a;
    profile.right = circle.b;
  } else if (options.domain == "whole-line" && !options.left) {
    fit_to_wave(samples, profile);
  }

  const auto pad_with_zeros = [&] {
    profile.u = ono::interpolate(samples, ono::WholeLine{0, 1, any_resolution});
    profile.breaks = {first, last};
  };
  if (options.domain == "whole-line") {
    pad_with_zeros();
    return profile;
  }
  try {
    profile.u = std::visit([&](const auto& domain) -> Function { return ono::interpolate(samples, domain); },
                           make_domain(options, profile.left, profile.right, any_resolution));
  } catch (const std::invalid_argument&) {
    if (profile.left > first || profile.right < last || profile.right - profile.left == last - first) {
      throw;
    }
    pad_with_zeros();
  }
  return profile;
}

std::string checksum_of(const ono::Samples& samples) {
  boost::crc_32_type crc;
  for (const std::vector<double>* column : {&samples.x, &samples.u}) {
    crc.process_bytes(column->data(), column->size() * sizeof(double));
  }
  return std::to_string(crc.checksum());
}

Profile measured_profile(const Options& options) {
  require(std::filesystem::exists(options.initial),
          "--initial " + options.initial + " is neither a file nor soliton, two-solitons, gaussian or box");
  const ono::Samples samples = ono::read_samples(options.initial);
  try {
    Profile profile = profile_of(samples, options);
    profile.samples = std::ssize(samples.x);
    profile.checksum = checksum_of(samples);
    return profile;
  } catch (const std::invalid_argument& error) {
    const std::string message = error.what();
    const std::size_t remedy = message.rfind("; ");
    if (message.find("ono::", remedy) == std::string::npos) {
      throw;
    }
    // The library's remedy is for those who write C++.
    throw std::invalid_argument(
        message.substr(0, remedy) +
        (options.left || options.domain == "whole-line"
             ? "; give samples that are one period, cover the line, or are tapered to zero at both ends"
             : "; set --left and --right, or another --domain"));
  }
}

}  // namespace

Profile make_profile(const Options& options) {
  return options.has_named_profile() ? named_profile(options) : measured_profile(options);
}

ono::AnyDomain<double> make_domain(const Options& options, double left, double right, ono::Index resolution) {
  if (options.domain == "periodic") {
    return ono::Periodic{left, right, resolution};
  }
  if (options.domain == "line") {
    return ono::TruncatedLine{left, right, resolution};
  }
  return ono::WholeLine{(left + right) / 2, (right - left) / 4, resolution};
}

}  // namespace solve
