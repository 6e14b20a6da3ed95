// A record, carried over a changing bottom by `ono::predict`.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <ono/io/parse_number.hpp>
#include <ono/io/run_file.hpp>
#include <ono/sea.hpp>

#include "cast.hpp"
#include "fields.hpp"
#include "output.hpp"
#include "pending.hpp"
#include "profile.hpp"
#include "report.hpp"

namespace solve {
namespace {

/// Ends the run at the user's wish.
struct Interrupted {
  double place;
};

/// With x counted from the gauge, which is at --start.
ono::FunctionOrSamples bottom_of(const Options& options, const ono::Stratification& water) {
  const std::optional<double> flat =
      options.bottom.empty() ? water.depths().back() : ono::parse_number(options.bottom);
  if (flat) {
    return [depth = *flat](double) { return depth; };
  }
  ono::Reading reading = ono::read_transect(options.bottom, options.bottom_columns);
  if (!reading.assumed.empty() && !options.quiet) {
    std::fprintf(stderr, "ono-solve: assumed: %s\n", reading.assumed.c_str());
  }
  std::for_each(reading.warnings.begin(), reading.warnings.end(), warn);
  std::vector<double>& x = reading.samples.x;
  require(
      !x.empty() && x.front() <= options.first_time() && x.back() >= options.last_time(),
      "--bottom " + options.bottom +
          (x.empty() ? " has no depths"
                     : " goes from x = " + ono::to_text(x.front()) + " to " + ono::to_text(x.back()) + " m") +
          ", which does not cover the way from --start to --until");
  std::for_each(x.begin(), x.end(), [&](double& place) { place -= options.first_time(); });
  return reading.samples;
}

/// Waves that disperse get there later than the delay alone would bring them.
double end_of(const ono::Samples& record) {
  return record.x.back() + (record.x.back() - record.x.front()) / 2;
}

/// Without a tolerance from the user, it settles for the accuracy that can be had, and says so.
ono::Prediction predict_as_well_as_possible(const Options& options, const ono::Samples& record,
                                            const std::vector<double>& places) {
  const ono::Stratification water = read_cast("ono-solve", options.cast, options.cast_columns,
                                              options.density, options.latitude, options.quiet);
  const ono::FunctionOrSamples bottom = bottom_of(options, water);
  ono::PredictOptions choice{
      .places = places,
      .tolerance = options.tolerance,
      .latitude = options.latitude.value_or(0),
      .drag = options.drag.value_or(0),
      .extended = options.equation == "ekdv",
      .periodic = options.domain_given ? std::optional(options.domain == "periodic") : std::nullopt,
      .same_times = true,
      .bottom_drag = options.bottom_drag.value_or(0),
      .current = read_current("ono-solve", options.current, options.current_columns, options.quiet),
      .mode = static_cast<int>(options.mode.value_or(1))};
  Progress progress(options);
  choice.observer = [&](double place) {
    progress.show(options.first_time() + place, place / places.back());
    if (interruption() != 0) {
      throw Interrupted{options.first_time() + place};
    }
  };
  for (;;) {
    try {
      return ono::predict(water, bottom, record, choice);
    } catch (const ono::AccuracyError& error) {
      require(error.attainable() < 1 && !options.tolerance, text_of(error));
      warn(text_of(error) + "; going on with that");
      choice.tolerance = error.attainable();
    }
  }
}

void write_table(const Options& options, const ono::Prediction& far, const std::vector<double>& places,
                 const ono::Vector<double>& times) {
  const bool several = !options.times.empty();
  TextOutput table(options);
  table.append(several ? "x,t,u\n" : "t,u\n");
  for (auto place = places.begin() + 1; place != places.end(); ++place) {
    const ono::Vector<double> u = far.values(*place, times);
    for (ono::Index j = 0; j < u.size(); ++j) {
      table.append((several ? ono::to_text(options.first_time() + *place) + "," : "") +
                   ono::to_text(times[j]) + "," + ono::to_text(u[j]) + "\n");
    }
  }
  table.finish();
}

/// Under varying coefficients there is no energy that would be kept.
void write_file(const Options& options, const Profile& profile, const ono::Prediction& far,
                const std::vector<double>& places, const ono::Vector<double>& times) {
  const double spacing = times[1] - times[0];
  const std::string ends = "{" + ono::to_text(times[0]) + ", " +
                           ono::to_text(times[times.size() - 1] + (far.is_periodic() ? spacing : 0));
  ono::SetUp set_up = far.set_up();
  set_up.insert(profile.settings.begin(), profile.settings.end());
  set_up["domain"] =
      far.is_periodic() ? "Periodic" + ends + ", " + ono::to_text(times.size()) + "}" : "Line" + ends + "}";
  set_up["places"] = "x,reference_depth";
  for (const double place : places) {
    set_up["places"] += "\n" + ono::to_text(options.first_time() + place) + "," +
                        ono::to_text(static_cast<float>(far.reference_depth(place)));
  }
  ono::RunFile file(options.output, times, set_up, profile.labels);
  for (const double place : places) {
    const ono::Vector<double> u = far.values(place, times);
    const double length = far.section(0).speed * spacing;
    const double gain = far.section(place).gain;
    file.append(options.first_time() + place, u,
                {u.sum() / gain * length, u.squaredNorm() / (2 * gain * gain) * length,
                 std::numeric_limits<double>::quiet_NaN()});
  }
  take_place_of_old_run(options);
  file.publish(options.if_exists());
  discard_pending_options(options);
}

}  // namespace

int run_along_transect(const Options& given) {
  if (given.stored && !given.extended_until) {
    if (!given.quiet) {
      std::fprintf(log_of(given), "%s is complete\n", given.output.c_str());
    }
    return EXIT_SUCCESS;
  }
  Options options = given;
  options.force = given.force || given.stored;  // An extension is computed from the start.
  Profile profile{.physics = Physics(options), .labels = options.labels, .settings = options.recorded};
  profile.labels.x_units = profile.labels.u_units = "m";
  profile.labels.time_units = "s";
  const ono::Samples record = samples_in_table(options, profile);
  std::vector<double> places = options.writes_netcdf() || !options.times.empty()
                                   ? options.snapshot_times()
                                   : std::vector{options.last_time()};
  places.insert(places.begin(), options.first_time());
  std::for_each(places.begin(), places.end(), [&](double& place) { place -= options.first_time(); });
  catch_interruptions();
  try {
    const ono::Prediction far = predict_as_well_as_possible(options, record, places);
    for (const std::string& warning : far.warnings()) {
      if (warning != far.gap_warning()) {  // Reading has named those already.
        warn(warning);
      }
    }
    const ono::Vector<double> own = far.times(0);
    const double spacing = own[1] - own[0];
    const double first = record.x.front();
    const ono::Vector<double> times =
        far.is_periodic()
            ? ono::grid_for(ono::Circle{first, first + spacing * static_cast<double>(own.size())}, spacing)
            : ono::grid_for(ono::Line{first, end_of(record) + far.delay(places.back())}, spacing);
    if (!options.fields.empty()) {
      // The fields start where the last place's own record does, and not at the first one's.
      const auto first_seen =
          std::lower_bound(times.begin(), times.end(), far.times(places.back())[0]) - times.begin();
      write_fields(options, profile.labels, far,
                   far.is_periodic() ? times : times.tail(times.size() - first_seen).eval());
    }
    options.writes_netcdf() ? write_file(options, profile, far, places, times)
                            : write_table(options, far, places, times);
    if (!options.quiet) {
      std::fprintf(
          log_of(options),
          "reached %s, where long waves arrive %.0f s later\nestimated error %.1e, for the tolerance %.2g\n"
          "u is the displacement of the water that rests at %.4g m there, and at %.4g m at the start\n",
          options.where(options.last_time()).c_str(), far.delay(places.back()), far.error(), far.tolerance(),
          far.reference_depth(places.back()), far.reference_depth(0));
    }
    return EXIT_SUCCESS;
  } catch (const Interrupted& stop) {
    return report_stop(options, stop.place);
  }
}

}  // namespace solve
