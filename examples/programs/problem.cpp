#include "problem.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <ono/diagnostics/diagnose.hpp>

namespace solve {
namespace {

constexpr ono::Index least_resolution = 128;
constexpr ono::Index rough_resolution = 1024;  // For data that no resolution captures, such as a jump.
constexpr ono::Index most_resolution = 16384;
constexpr double smooth_tolerance = 1e-6;
constexpr double rough_fraction = 0.02;   // In the finest modes. Data with more are run all the same.
constexpr double smooth_fraction = 1e-5;  // It leaves about the smooth tolerance beyond them.

Problem at_resolution(const Options& options, const Profile& profile, ono::Index resolution) {
  Problem problem;
  problem.scheme =
      make_scheme(options, profile.physics, make_domain(options, profile.left, profile.right, resolution));
  problem.initial = problem.scheme->project_with_breaks(profile.u, profile.breaks);
  problem.initial.time = options.first_time();
  return problem;
}

double unresolved(const Problem& problem) {
  return ono::diagnose(*problem.scheme, problem.initial).unresolved;
}

/// The fraction of measured data that varies from one sample to the next. It is not worth resolving.
double noise_of(const Options& options, const Profile& profile) {
  const ono::Index resolution = std::clamp(std::ssize(profile.samples.x), least_resolution, most_resolution);
  return profile.samples.x.empty()
             ? 0
             : std::min(unresolved(at_resolution(options, profile, resolution)), rough_fraction);
}

/// Whether the mesh can hold the solitons that the data may turn into. They grow to about twice the data's
/// height, and their spectrum falls off on the scale of the wavenumber at which dispersion balances that.
bool holds_solitons(const Options& options, const ono::AnyEquation& equation, const Problem& problem) {
  constexpr double decay_lengths = 20;         // The spectrum has then fallen to 2e-9.
  constexpr double whole_line_coarsening = 5;  // From the centre to --left and --right.
  const ono::Vector<double> u = problem.scheme->sample(problem.initial);
  const double spacing =
      problem.scheme->spacing() * (options.domain == "whole-line" ? whole_line_coarsening : 1);
  const double dispersion = equation.symbol(std::numbers::pi / spacing / decay_lengths) - equation.symbol(0);
  return std::abs(dispersion) >= std::abs(options.nonlinearity) * (u.maxCoeff() - u.minCoeff()) / 2;
}

/// The least power of two that holds the data and their solitons.
Problem resolved(const Options& options, const Profile& profile) {
  const double resolved_fraction = std::max(smooth_fraction, noise_of(options, profile));
  const auto holds_data = [&](const Problem& problem) { return unresolved(problem) <= resolved_fraction; };
  ono::Index resolution = most_resolution;
  Problem problem = at_resolution(options, profile, resolution);
  const bool rough = !holds_data(problem);
  for (; resolution > (rough ? rough_resolution : least_resolution); resolution /= 2) {
    Problem coarser = at_resolution(options, profile, resolution / 2);
    if (!holds_solitons(options, profile.physics.general, coarser) || (!rough && !holds_data(coarser))) {
      break;
    }
    problem = std::move(coarser);
  }
  return problem;
}

}  // namespace

Problem make_problem(const Options& options, const Profile& profile) {
  Problem problem =
      options.resolution ? at_resolution(options, profile, *options.resolution) : resolved(options, profile);
  problem.settings = profile.settings;
  problem.tolerance = options.tolerance;
  if (!options.tolerance && !options.step && options.scheme != "paper") {
    // Time need not be resolved far better than space. A power of ten is the same on every machine.
    const double fraction = std::min(unresolved(problem), rough_fraction);
    problem.tolerance = std::max(smooth_tolerance, std::pow(10, std::floor(std::log10(fraction))));
  }
  problem.settings["steps"] =
      problem.tolerance ? "adaptive, to " + ono::to_text(*problem.tolerance) : "equal";
  return problem;
}

}  // namespace solve
