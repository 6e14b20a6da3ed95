// From a measured or named profile to a NetCDF or CSV file, without writing C++. See docs/ono-solve.md.

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string_view>

#include "options.hpp"
#include "output.hpp"
#include "problem.hpp"
#include "report.hpp"

namespace solve {
namespace {

volatile std::sig_atomic_t interruption = 0;

/// The first signal lets the step finish and the state be saved. A second one ends the program at once.
void interrupt(int signal) {
  interruption = signal;
  std::signal(signal, SIG_DFL);
}

/// Goes from snapshot to snapshot, and returns the number of steps.
std::int64_t integrate(const Options& options, Problem& problem, Output& output, ono::State& state,
                       Warnings& warnings) {
  constexpr double seconds_between_checkpoints = 60;
  Progress progress(state.time, options.until.value(), !options.quiet);
  Stopwatch since_checkpoint;
  ono::AdvanceOptions leg{.max_step = options.step};
  if (problem.tolerance) {
    leg.tolerance = *problem.tolerance / static_cast<double>(options.snapshots);
  }
  const auto observer = [&](const ono::State& now) {
    progress.show(now.time);
    return interruption == 0 && !since_checkpoint.lap(seconds_between_checkpoints);
  };

  std::int64_t steps = 0;
  const long last = std::min(options.snapshots, options.stop_after.value_or(options.snapshots));
  while (output.snapshots() <= last && interruption == 0) {
    leg.until = time_of(output.snapshots(), options);
    steps += problem.scheme->advance(state, leg, observer).steps;
    if (state.time == leg.until) {
      output.add_snapshot(state);
      warnings.inspect(*problem.scheme, state);
    } else {
      output.checkpoint(state);
    }
  }
  return steps;
}

int run(const Options& options) {
  Problem problem = make_problem(options);
  const AnyScheme& scheme = *problem.scheme;
  const std::unique_ptr<Output> output = make_output(options, problem);
  std::signal(SIGINT, interrupt);
  std::signal(SIGTERM, interrupt);
  std::FILE* const log = options.output == "-" ? stderr : stdout;
  if (!options.quiet) {
    const ono::SetUp& set_up = scheme.set_up();
    std::fprintf(log, "%s on %s, %s, steps %s\n", set_up.at("element").c_str(), set_up.at("domain").c_str(),
                 set_up.at("stepper").c_str(), problem.settings.at("steps").c_str());
    std::fflush(log);
  }

  ono::State state = output->start();
  const double start = state.time;
  Warnings warnings;
  warnings.inspect(scheme, problem.initial);
  warnings.inspect(scheme, state);
  const std::int64_t steps = integrate(options, problem, *output, state, warnings);

  if (!options.quiet) {
    std::fprintf(log, "reached t = %g in %lld steps\n", state.time, static_cast<long long>(steps));
    print_drifts(log, scheme.invariants(problem.initial), scheme.invariants(state));
    std::fflush(log);
  }
  const double mean_step =
      std::abs(state.time - start) / static_cast<double>(std::max<std::int64_t>(steps, 1));
  warnings.print(options.domain == "line", mean_step, options.scheme == "paper" ? 2 : 8);
  if (output->snapshots() > options.snapshots) {
    return EXIT_SUCCESS;
  }
  std::fprintf(
      stderr, "ono-solve: stopped at t = %g; %s\n", state.time,
      options.writes_netcdf() ? "--resume with the same --output carries on" : "nothing was written");
  constexpr int killed_by_signal = 128;
  return interruption == 0 ? EXIT_SUCCESS : killed_by_signal + interruption;
}

void print_error(std::string_view message, const char* remedy = "") {
  constexpr std::string_view library = "ono: ";
  message.remove_prefix(message.starts_with(library) ? library.size() : 0);
  std::fprintf(stderr, "ono-solve: %.*s%s\n", static_cast<int>(message.size()), message.data(), remedy);
}

}  // namespace
}  // namespace solve

int main(int count, char** arguments) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is then reported like a full disk.
  try {
    const auto options = solve::parse_options({arguments + 1, arguments + count});
    return options ? solve::run(*options) : EXIT_SUCCESS;
  } catch (const ono::StepError& error) {
    const std::string_view message = error.what();
    solve::print_error(message.substr(0, message.find(';')),
                       "; try a shorter --step or another --tolerance, and check the units of the data");
  } catch (const std::exception& error) {
    solve::print_error(error.what());
  }
  return EXIT_FAILURE;
}
