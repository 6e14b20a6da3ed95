// A run by `ono::Evolution`. Each snapshot is written once it has been checked.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <utility>

#include <ono/evolution.hpp>

#include "report.hpp"
#include "snapshots.hpp"

namespace solve {
namespace {

/// Decayed samples, continued by zeros round a longer circle.
ono::Samples padded(ono::Samples samples, double left, double right) {
  constexpr long most_zeros = 1'000'000;
  const double spacing = (samples.x.back() - samples.x.front()) / static_cast<double>(samples.x.size() - 1);
  const double last = samples.x.back();
  const double gap = samples.x.front() + (right - left) - last;
  const long count = std::clamp(std::lround(gap / spacing), 1L, most_zeros);
  for (long j = 1; j < count; ++j) {
    samples.x.push_back(last + gap * static_cast<double>(j) / static_cast<double>(count));
    samples.u.push_back(0);
  }
  return samples;
}

ono::Evolution evolution_of(const Options& options, const Profile& profile, const ono::SolveOptions& choice) {
  const auto with = [&](const auto&... policies) {
    const auto on = [&](const auto& region, const ono::Samples& samples) {
      return samples.x.empty() ? ono::Evolution(region, profile.u, choice, policies...)
                               : ono::Evolution(region, samples, choice, policies...);
    };
    if (options.domain == "periodic") {
      return on(ono::Circle{profile.left, profile.right},
                profile.decayed ? padded(profile.samples, profile.left, profile.right) : profile.samples);
    }
    // Each gauge sees the profile from further on, and all are to have the same times.
    const double distance = options.signal ? std::abs(options.last_time() - options.first_time()) : 0;
    return on(ono::Line{profile.left - distance, profile.right + distance}, profile.samples);
  };
  const Physics& physics = profile.physics;
  return options.has_terms()
             ? with(physics.general, physics.damping, physics.varying, physics.drag, physics.rotation)
             : with(physics.general);
}

/// The passes beside a run's file, so that it does not start again from nothing.
class Checkpoint {
 public:
  Checkpoint(const Options& options, const Profile& profile, const ono::Evolution& evolution)
      : path_(options.checkpoint()), settings_(profile.settings) {
    settings_["tolerance"] = ono::to_text(evolution.tolerance());
  }

  /// One that is damaged or of another tolerance costs only time.
  void load(ono::Evolution& evolution) const {
    try {
      if (std::filesystem::exists(path_)) {
        evolution.load(path_, settings_);
      }
    } catch (const std::runtime_error& error) {
      warn(text_of(error) + "; computing without it");
    }
  }

  /// Now and then, or `now` unless the whole run has been quick.
  void save(const ono::Evolution& evolution, bool now) {
    constexpr double least_interval = 1;  // In seconds.
    constexpr double rest_per_saving = 20;
    if (since_saved_.lap(std::max(least_interval, rest_per_saving * saving_)) || (now && saving_ > 0)) {
      const Stopwatch saving;
      evolution.save(path_, settings_);
      saving_ = saving.seconds();
    }
  }

 private:
  std::string path_;
  ono::SetUp settings_;
  Stopwatch since_saved_;
  double saving_ = 0;  // How long that took last.
};

/// Until the end, or until it is told to stop. Returns how far it has come.
double evolve(const Options& options, const Profile& profile, const ono::SolveOptions& choice,
              Snapshots& snapshots) {
  ono::Evolution evolution = evolution_of(options, profile, choice);
  Checkpoint checkpoint(options, profile, evolution);
  if (snapshots.latest()) {
    evolution.skip_to(options.equation_time(*snapshots.latest()));
  }
  if (snapshots.is_resumable()) {
    checkpoint.load(evolution);
  }
  Progress progress(options);
  for (bool stops = evolution.is_done(); !stops;) {
    snapshots.add(evolution.advance(), evolution);
    stops = evolution.is_done() || interruption() != 0 || snapshots.has_enough();
    if (stops) {
      snapshots.flush(evolution);
    }
    const double reached = options.users_time(evolution.time());
    if (snapshots.is_resumable() && !options.is_after(snapshots.latest().value_or(reached), reached)) {
      checkpoint.save(evolution, stops);
    }
    progress.show(reached, evolution.progress());
  }
  return options.users_time(evolution.time());
}

/// Without a tolerance from the user, it settles for the accuracy that can be had, and says so.
double evolve_as_well_as_possible(const Options& options, const Profile& profile, Snapshots& snapshots) {
  constexpr double patience = 20;  // Times the usual work, for a tolerance that was asked for.
  ono::SolveOptions choice{.tolerance = options.tolerance,
                           .start = options.equation_time(options.first_time())};
  choice.max_work *= options.tolerance ? patience : 1;
  choice.breaks = profile.samples.x.empty() ? profile.breaks : std::vector<double>();
  for (const double time : snapshots.times()) {
    choice.times.push_back(options.equation_time(time));
  }
  for (;;) {
    try {
      return evolve(options, profile, choice, snapshots);
    } catch (const ono::AccuracyError& error) {
      const std::string trouble =
          (choice.tolerance ? "the tolerance " + ono::to_text(*choice.tolerance) : "the default tolerance") +
          " cannot be met: " + error.cause() + ". The run has reached " +
          options.where(options.users_time(error.time()));
      require(error.attainable() < 1, trouble + "; end sooner with --until" +
                                          (options.signal ? "" : ", or name a --scheme to run it unchecked"));
      const std::string offer =
          trouble + ", and a tolerance of about " + ono::to_text(error.attainable()) + " can be had";
      require(!options.tolerance, offer + "; give that as --tolerance");
      warn(offer + "; going on with that");
      choice.tolerance = error.attainable();
      snapshots.forget_held();
    }
  }
}

void report(const Options& options, const Profile& profile, const Snapshots& snapshots) {
  constexpr double default_tolerance = 1e-6;  // That of `solve`.
  const std::optional<ono::Solution>& last = snapshots.last_solution();
  if (options.quiet || !last) {
    return;
  }
  const bool limited_by_samples =
      !options.tolerance && !profile.samples.x.empty() && last->tolerance() > default_tolerance;
  std::fprintf(
      log_of(options),
      "reached %s in %ld steps, with %ld unknowns on %s\nestimated error %s, for the tolerance %.2g%s\n",
      options.where(options.users_time(last->time())).c_str(), last->steps(), last->size(),
      options.domain == "periodic" ? "the circle" : "the line", snapshots.error().c_str(), last->tolerance(),
      limited_by_samples ? ", as the samples are no more certain" : "");
  if (snapshots.first_invariants()) {
    print_drifts(log_of(options), *snapshots.first_invariants(), last->invariants(last->time()));
  }
}

}  // namespace

int run_automatically(const Options& options) {
  Profile profile = make_profile(options);
  const std::string equation = profile.physics.general.description();
  if (options.signal) {
    Options still = options;
    still.speed = 0;
    profile.physics = Physics(still);
  }
  catch_interruptions();
  Snapshots snapshots(options, profile, equation);
  const double reached =
      snapshots.is_complete() ? options.last_time() : evolve_as_well_as_possible(options, profile, snapshots);
  if (!snapshots.is_complete()) {
    return report_stop(options, interruption() != 0 ? reached : snapshots.latest().value_or(reached));
  }
  snapshots.finish();
  report(options, profile, snapshots);
  return EXIT_SUCCESS;
}

}  // namespace solve
