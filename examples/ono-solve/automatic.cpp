// A run by `ono::solve`. It is written once it has been checked, and resuming computes it again.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <utility>

#include <ono/io/netcdf.hpp>
#include <ono/solve.hpp>

#include "output.hpp"
#include "profile.hpp"
#include "report.hpp"

namespace solve {
namespace {

constexpr double default_tolerance = 1e-6;

struct Interrupted {
  double time;
};

/// The time of the equation. For a signal it is the distance over the speed.
double inner_time(const Options& options, double time) {
  return options.signal ? (time - options.first_time()) / options.speed : time;
}

/// Decayed samples, continued by zeros round a longer circle.
ono::Samples padded(ono::Samples samples, double left, double right) {
  const double spacing = (samples.x.back() - samples.x.front()) / static_cast<double>(samples.x.size() - 1);
  const double last = samples.x.back();
  const double gap = samples.x.front() + (right - left) - last;
  const long count = std::clamp(std::lround(gap / spacing), 1L, 1'000'000L);
  for (long j = 1; j < count; ++j) {
    samples.x.push_back(last + gap * static_cast<double>(j) / static_cast<double>(count));
    samples.u.push_back(0);
  }
  return samples;
}

ono::Solution solve_once(const Options& options, const Profile& profile, const ono::SolveOptions& choice) {
  const auto with = [&](const auto&... policies) {
    const auto on = [&](const auto& region, const ono::Samples& samples) {
      return samples.x.empty() ? ono::solve(region, profile.u, choice, policies...)
                               : ono::solve(region, samples, choice, policies...);
    };
    if (options.domain == "periodic") {
      return on(ono::Circle{profile.left, profile.right},
                profile.decayed ? padded(profile.samples, profile.left, profile.right) : profile.samples);
    }
    // Each gauge sees the profile from further on, and all are to have the same times.
    const double distance = options.signal ? options.last_time() - options.first_time() : 0;
    return on(ono::Line{profile.left - std::abs(distance), profile.right + std::abs(distance)},
              profile.samples);
  };
  const Physics& physics = profile.physics;
  if (options.has_terms()) {
    return with(physics.general, physics.damping, physics.varying);
  }
  return options.equation == "bo" ? with(physics.benjamin_ono)
                                  : with(static_cast<const AnyEquation&>(physics.general));
}

/// Without a tolerance from the user, it settles for the accuracy that can be had, and says so.
ono::Solution solve_as_well_as_possible(const Options& options, const Profile& profile) {
  constexpr double useless = 0.3;
  constexpr double quick_work = 2e8;
  Progress progress(inner_time(options, options.first_time()), inner_time(options, options.last_time()),
                    !options.quiet);
  ono::SolveOptions choice{.tolerance = options.tolerance,
                           .start = inner_time(options, options.first_time()),
                           .max_work = options.tolerance ? 20 * quick_work : quick_work};
  choice.breaks = profile.samples.x.empty() ? profile.breaks : std::vector<double>();
  for (const double time : options.snapshot_times()) {
    choice.times.push_back(inner_time(options, time));
  }
  if (!options.writes_netcdf() && options.times.empty()) {
    choice.times = {choice.times.back()};
  }
  choice.observer = [&](const ono::SolveProgress& now) {
    // Each pass takes about twice the one before, and the second is usually the last.
    const double before = std::exp2(now.pass - 1);
    progress.show(now.time,
                  (before - 1 + before * progress.share_at(now.time)) / (std::max(2 * before, 4.0) - 1));
    if (interruption() != 0) {
      throw Interrupted{now.time};
    }
  };
  for (;;) {
    try {
      return solve_once(options, profile, choice);
    } catch (const ono::AccuracyError& error) {
      const bool ends = error.attainable() > useless;
      require(!options.tolerance && !ends,
              text_of(error) + (ends ? "; end sooner with --until, or name a --scheme to run it unchecked"
                                     : "; give that as --tolerance"));
      warn(text_of(error) + "; going on with that");
      choice.tolerance = error.attainable();
    }
  }
}

/// A solution on a grid, with as much of `ono::Scheme` as a `NetcdfWriter` uses. Its states hold only a time.
class SolutionOnGrid {
 public:
  using Real = double;
  using State = ono::State;

  SolutionOnGrid(const Options& options, const Profile& profile, ono::Solution solution,
                 const std::string& equation)
      : options_(options), solution_(std::move(solution)) {
    constexpr double most_points = 1 << 22;
    const bool periodic = options.domain == "periodic";
    const double shift = options.signal && !periodic ? options.first_time() - options.last_time() : 0;
    const double left = profile.left + std::min(shift, 0.0);
    const double right = profile.right + std::max(shift, 0.0);
    ono::Index cells = 128;
    while (static_cast<double>(cells) < std::min((right - left) / solution_.spacing() - 0.5, most_points)) {
      cells *= 2;
    }
    grid_ = ono::Vector<double>::LinSpaced(cells + 1, left, right).head(periodic ? cells : cells + 1);
    if (options.signal) {
      grid_ = (grid_ / -options.speed).eval();
      std::sort(grid_.begin(), grid_.end());
    }
    if (options.stored) {
      const std::vector<double> x = ono::read_snapshot(options.output).samples.x;
      grid_ = Eigen::Map<const ono::Vector<double>>(x.data(), std::ssize(x));
    }
    domain_ = periodic ? ono::AnyDomain<double>(ono::Periodic{left, right, cells})
                       : ono::TruncatedLine{left, right, cells};
    // A gauge's record lies along its own time. Adding zero turns -0 into 0.
    const double from = options.signal ? grid_[0] + 0 : profile.left;
    const double to = options.signal ? from + (right - left) / std::abs(options.speed) : profile.right;
    const std::string ends = "{" + ono::to_text(from) + ", " + ono::to_text(to);
    set_up_ = {{"domain",
                periodic ? "Periodic" + ends + ", " + ono::to_text(grid_.size()) + "}" : "Line" + ends + "}"},
               {"element", "ono::solve"},
               {"equation", equation}};
  }

  const ono::AnyDomain<double>& domain() const { return domain_; }
  double evaluate(const State& state, double x) const {
    return solution_(x, inner_time(options_, state.time));
  }
  const ono::SetUp& set_up() const { return set_up_; }
  const ono::Vector<double>& grid() const { return grid_; }
  ono::Invariants<double> invariants(const State& state) const {
    return solution_.invariants(inner_time(options_, state.time));
  }

  /// At a gauge, the grid's time t is at ξ = x − ct.
  ono::Vector<double> sample(const State& state) const {
    const double distance = state.time - options_.first_time();
    const ono::Vector<double> places =
        options_.signal ? (distance - options_.speed * grid_.array()).matrix().eval() : grid_;
    return solution_.values(places, inner_time(options_, state.time));
  }

 private:
  const Options& options_;
  ono::Solution solution_;
  ono::Vector<double> grid_;
  ono::AnyDomain<double> domain_;
  ono::SetUp set_up_;
};

ono::State at_time(double time) {
  ono::State state;
  state.time = time;
  return state;
}

/// The last profile, or with --times each of them.
std::string table_of(const Options& options, const SolutionOnGrid& run) {
  const bool several = !options.times.empty();
  std::string text = options.signal ? (several ? "x,t,u\n" : "t,u\n") : (several ? "t,x,u\n" : "x,u\n");
  for (const double time : several ? options.snapshot_times() : std::vector{options.last_time()}) {
    const ono::Vector<double> u = run.sample(at_time(time));
    for (ono::Index j = 0; j < u.size(); ++j) {
      text += (several ? ono::to_text(time) + "," : "") + ono::to_text(run.grid()[j]) + "," +
              ono::to_text(u[j]) + "\n";
    }
  }
  return text;
}

/// Returns the time of the last snapshot.
double store(const Options& options, const Profile& profile, const SolutionOnGrid& run,
             const std::string& error) {
  ono::SetUp settings = profile.settings;
  settings["estimated_error"] = options.stored ? ono::read_set_up(options.output)["estimated_error"] : error;
  ono::Labels labels = options.labels;
  if (options.signal && labels.time_units.empty() && !profile.origin.empty()) {
    labels.time_units = "seconds since " + profile.origin;
  }
  const std::vector<double> times = options.snapshot_times();
  const auto share = [&](double time) {
    return (time - options.first_time()) / (options.last_time() - options.first_time());
  };
  const double stored = options.stored ? share(ono::read_snapshot(options.output).time) : 0;
  auto next =
      std::find_if(times.begin(), times.end(), [&](double time) { return share(time) > stored + 1e-12; });
  if (next == times.end()) {
    return options.last_time();
  }
  std::filesystem::remove(options.output + ".checkpoint");
  double latest = next == times.begin() ? options.first_time() : next[-1];
  require(std::abs(share(latest) - stored) < 1e-12,
          options.output + " ends between two snapshots, and cannot be extended again");
  ono::NetcdfWriter writer(
      options.output, run, at_time(latest),
      {.if_exists = options.stored ? ono::IfExists::resume : ono::IfExists::replace, .settings = settings},
      labels);
  for (; next != times.end() && interruption() == 0 &&
         writer.snapshots() <= options.stop_after.value_or(writer.snapshots());
       ++next) {
    writer.write(at_time(latest = *next));
  }
  return latest;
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
  try {
    const ono::Solution solution = solve_as_well_as_possible(options, profile);
    std::for_each(solution.warnings().begin(), solution.warnings().end(), warn);
    const SolutionOnGrid run(options, profile, solution, equation);
    if (run.grid()[1] - run.grid()[0] > 2 * solution.spacing() && options.stored) {
      warn("the file's grid is too coarse for the new snapshots; start a new run to have a finer one");
    }
    std::array<char, 32> error{};
    std::snprintf(error.data(), error.size(), "%.1e", solution.error());
    double reached = options.last_time();
    if (options.writes_netcdf()) {
      reached = store(options, profile, run, error.data());
    } else {
      write_text(options, table_of(options, run));
    }
    if (!options.quiet) {
      const bool limited_by_samples =
          !options.tolerance && !profile.samples.x.empty() && solution.tolerance() > default_tolerance;
      std::fprintf(log_of(options),
                   "reached %s = %g in %ld steps, with %ld unknowns on %s\nestimated error %s, for the "
                   "tolerance %.2g%s\n",
                   options.signal ? "x" : "t", options.last_time(), solution.steps(), solution.size(),
                   options.domain == "periodic" ? "the circle" : "the line", error.data(),
                   solution.tolerance(), limited_by_samples ? ", as the samples are no more certain" : "");
      print_drifts(log_of(options), solution.invariants(solution.times().front()),
                   solution.invariants(solution.time()));
    }
    return reached == options.last_time() ? EXIT_SUCCESS : report_stop(options, reached);
  } catch (const Interrupted& stop) {
    return report_stop(options, stop.time);
  }
}

}  // namespace solve
