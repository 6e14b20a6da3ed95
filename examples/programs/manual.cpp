// A run on a scheme, resolution or step that the user names. It is written as it goes, with checkpoints.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <utility>
#include <variant>

#include <ono/io/checkpoint.hpp>
#include <ono/io/netcdf.hpp>

#include "output.hpp"
#include "pending.hpp"
#include "problem.hpp"
#include "report.hpp"

namespace solve {
namespace {

constexpr double advised_error = 1e-3;  // That of the step which a warning advises.

/// All snapshots, and a checkpoint beside them. A snapshot is written before its checkpoint, so after a kill
/// the file is at worst one ahead, and resuming computes that one again.
class StoredRun {
 public:
  /// Sets the state to the one to start from.
  StoredRun(const Options& options, const Problem& problem, ono::State& state)
      : options_(options), problem_(problem), latest_(state.time) {
    namespace fs = std::filesystem;
    if (options.resume && fs::exists(options.checkpoint())) {
      require(fs::exists(options.output),
              options.output + " is missing, so its checkpoint cannot be resumed");
      state = ono::load_checkpoint(options.checkpoint(), *problem.scheme, problem.settings);
    } else if (options.resume) {
      // Starting anew would drop the snapshots beyond the recorded end, and not make them again.
      const std::vector<double> times =
          options.stored ? ono::RunFile(options.output).times() : std::vector<double>();
      require(times.empty() || !options.is_after(times.back(), options.last_time()),
              options.output +
                  " has been extended and has no checkpoint; give --until its last time to compute it again");
      std::fprintf(stderr, "ono-solve: there is no checkpoint \"%s\", so the run starts at t = %g\n",
                   options.checkpoint().c_str(), state.time);
    }
    if (options.stored) {
      open(state, ono::IfExists::resume);
      latest_ = ono::RunFile(options.output).times().back();
    } else if (!fs::exists(options.output)) {
      begin();
    }
  }

  /// An old file stays until this is first called.
  void add_snapshot(const ono::State& state) {
    if (!writer_) {
      begin();
    }
    writer_->write(state);
    checkpoint(state);
  }

  void checkpoint(const ono::State& state) const {
    if (writer_) {
      ono::save_checkpoint(options_.checkpoint(), *problem_.scheme, state, problem_.settings);
    }
  }

  long snapshots() const { return writer_ ? writer_->snapshots() : 1; }

  /// The time of the last snapshot that was there at the start.
  double latest() const { return latest_; }

 private:
  void begin() {
    take_place_of_old_run(options_);
    open(problem_.initial, options_.if_exists());
    discard_pending_options(options_);
  }

  void open(const ono::State& state, ono::IfExists if_exists) {
    writer_.emplace(options_.output, *problem_.scheme, state,
                    ono::NetcdfOptions{.if_exists = if_exists, .settings = problem_.settings},
                    options_.labels);
  }

  const Options& options_;
  const Problem& problem_;
  double latest_;
  std::optional<ono::NetcdfWriter<AnyScheme>> writer_;
};

std::string final_profile(const AnyScheme& scheme, const ono::State& state) {
  const ono::Vector<double> x = scheme.grid();
  const ono::Vector<double> u = scheme.sample(state);
  std::string text = "x,u\n";
  const auto add_row = [&text](double place, double value) {
    text += ono::to_text(place) + "," + ono::to_text(value) + "\n";
  };
  for (ono::Index j = 0; j < x.size(); ++j) {
    add_row(x[j], u[j]);
  }
  if (const auto* line = std::get_if<ono::TruncatedLine>(&scheme.domain())) {
    add_row(line->b, scheme.evaluate(state, line->b));
  }
  return text;
}

/// Goes from snapshot to snapshot, and returns the number of steps.
std::int64_t integrate(const Options& options, Problem& problem, StoredRun* stored, ono::State& state,
                       Warnings& warnings) {
  constexpr double seconds_between_checkpoints = 60;
  Progress progress(options);
  const double before = options.fraction_at(state.time);
  Stopwatch since_checkpoint;
  const std::vector<double> times = options.snapshot_times();
  ono::AdvanceOptions leg{.max_step = options.step};
  if (problem.tolerance) {
    leg.tolerance = *problem.tolerance / static_cast<double>(times.size());
  }
  const auto observer = [&](const ono::State& now) {
    progress.show(now.time, (options.fraction_at(now.time) - before) / (1 - before));
    return interruption() == 0 && !since_checkpoint.lap(seconds_between_checkpoints);
  };

  const double latest = stored != nullptr ? stored->latest() : state.time;
  auto next =
      std::find_if(times.begin(), times.end(), [&](double time) { return options.is_after(time, latest); });
  require(next == times.end() || options.fraction_at(*next) > options.fraction_at(state.time),
          options.output + " has fewer snapshots than its checkpoint; delete " + options.output +
              ".checkpoint and --resume to compute them again");
  std::int64_t steps = 0;
  while (next != times.end() && interruption() == 0 &&
         (!options.stop_after || stored->snapshots() <= *options.stop_after)) {
    leg.until = *next;
    steps += problem.scheme->advance(state, leg, observer).steps;
    if (stored != nullptr) {
      state.time == leg.until ? stored->add_snapshot(state) : stored->checkpoint(state);
    }
    if (state.time == leg.until) {
      warnings.inspect(*problem.scheme, state);
      ++next;
    }
  }
  return steps;
}

/// The step that a tolerance would choose early in the run. An error near 1 has stopped growing with the
/// step, and cannot tell that.
double trial_step(const Options& options, Problem& problem) {
  constexpr int most_steps = 20;  // Adaptive steps have settled by then.
  ono::State state = problem.initial;
  double before = state.time;
  double longest = 0;
  int steps = 0;
  problem.scheme->advance(state, {.until = options.last_time(), .tolerance = advised_error},
                          [&](const ono::State& now) {
                            longest = std::max(longest, std::abs(now.time - std::exchange(before, now.time)));
                            return ++steps < most_steps;
                          });
  return longest;
}

}  // namespace

int run_named_scheme(const Options& options) {
  Problem problem = make_problem(options, make_profile(options));
  const AnyScheme& scheme = *problem.scheme;
  ono::State state = problem.initial;
  std::optional<StoredRun> stored;
  if (options.writes_netcdf()) {
    stored.emplace(options, problem, state);
  }
  catch_interruptions();
  std::FILE* const log = log_of(options);
  if (!options.quiet) {
    const ono::SetUp& set_up = scheme.set_up();
    std::fprintf(log, "%s on %s, %s, steps %s\n", set_up.at("element").c_str(), set_up.at("domain").c_str(),
                 set_up.at("stepper").c_str(), problem.settings.at("steps").c_str());
    std::fflush(log);
  }

  const double start = state.time;
  Warnings warnings;
  warnings.inspect(scheme, problem.initial);
  warnings.inspect(scheme, state);
  const std::int64_t steps = integrate(options, problem, stored ? &*stored : nullptr, state, warnings);

  if (!options.quiet) {
    std::fprintf(log, "reached t = %g in %lld steps\n", state.time, static_cast<long long>(steps));
    print_drifts(log, scheme.invariants(problem.initial), scheme.invariants(state));
    std::fflush(log);
  }
  const double mean_step =
      std::abs(state.time - start) / static_cast<double>(std::max<std::int64_t>(steps, 1));
  warnings.print(options.domain == "line", [&](double error) {
    constexpr double saturated = 0.1;                        // A larger error no longer follows the order,
    constexpr double least_cut = 3;                          // so the step is cut at least by this.
    const double order = options.scheme == "paper" ? 2 : 4;  // For the short waves, which bear the error.
    const double step = mean_step * std::pow(advised_error / error, 1 / order);
    return error > saturated ? std::min(step / least_cut, trial_step(options, problem)) : step;
  });
  if ((options.last_time() - state.time) * (options.last_time() - options.first_time()) > 0) {
    return report_stop(options, state.time);
  }
  if (!stored) {
    TextOutput table(options);
    table.append(final_profile(scheme, state));
    table.finish();
  }
  return EXIT_SUCCESS;
}

}  // namespace solve
