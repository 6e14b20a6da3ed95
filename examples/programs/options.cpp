#include "options.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <concepts>
#include <filesystem>
#include <functional>
#include <string_view>

#include <CLI/CLI.hpp>

#include <ono/io/netcdf.hpp>
#include <ono/io/parse_number.hpp>

#include "pending.hpp"

namespace solve {
namespace {

constexpr const char* purpose = "Solves u_t + c u_x + alpha u u_x - beta H u_xx = 0 and its relatives.";

constexpr const char* examples = R"(Examples:
  ono-solve --initial profile.csv --domain periodic --until 50 --output run.nc
  ono-solve --initial two-solitons --domain whole-line --until 180 --output pair.nc
  ono-solve --initial soliton --equation ilw --depth 2 --until 20 --output -
  ono-solve --signal --initial mooring.csv --cast cast.cnv --bottom transect.csv --until 40000 --output far.nc
  ono-solve --resume --output run.nc
  ono-plot run.nc

A config file holds the same options, one a line:  until = 50)";

// Numbers are taken as text. Some versions of CLI11 read 1,5 as 15, and all read 0256 as octal.
void read(const std::string&, const std::string& text, std::string& value) {
  value = text;
}

void read(const std::string& name, const std::string& text, double& value) {
  const std::optional<double> number = ono::parse_number(text);
  require(number.has_value(), name + ": " + text + " is not a finite number; see --help");
  value = number.value_or(0);
}

void read(const std::string& name, const std::string& text, long& value) {
  constexpr double largest = 1e15;
  double number = 0;
  read(name, text, number);
  require(number == std::floor(number) && std::abs(number) < largest,
          name + ": " + text + " is not a whole number");
  value = static_cast<long>(number);
}

void read(const std::string& name, const std::string& text, std::vector<double>& values) {
  values.clear();
  const char* const separators = text.find(';') == std::string::npos ? ", " : "; ";
  for (std::size_t start = text.find_first_not_of(separators); start != std::string::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    read(name, text.substr(start, end - start), values.emplace_back());
    start = text.find_first_not_of(separators, end);
  }
}

template <class Value>
void read(const std::string& name, const std::string& text, std::optional<Value>& value) {
  read(name, text, value.emplace());
}

/// The options, bound to their variables.
class Parser {
 public:
  explicit Parser(Options& options) : options_(options) {
    app_.footer(examples);
    app_.set_version_flag("--version", ONO_VERSION_STRING);
    app_.add_option("--config", config_, "A file of options; those on the command line win")
        ->type_name("FILE");
    add_profile();
    add_problem();
    add_method();
    add_output();
  }

  /// Whether there is anything to do.
  bool parse(const std::vector<std::string>& given) {
    std::vector<std::string> arguments = without_traps(given);
    try {
      std::reverse(arguments.begin(), arguments.end());
      app_.parse(arguments);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return false;
    } catch (const CLI::ParseError& error) {
      throw std::invalid_argument(std::string(error.what()) + "; see --help");
    }
    return true;
  }

  bool given(const std::string& name) const { return app_.count("--" + name) > 0; }

  /// Adds the options of the config file that the command line does not give.
  void add_config(std::vector<std::string>& arguments) const {
    if (config_.empty()) {
      return;
    }
    for (const auto& [name, value] : read_config(config_)) {
      const CLI::Option* const option = app_.get_option_no_throw("--" + name);
      require(option != nullptr && name != "config",
              "the config file has an unknown option " + name + "; see --help");
      const bool overruled = given(name) || (name == "force" && given("resume")) ||
                             (name == "resume" && given("force")) ||
                             (name == "cubic" && given("equation") && options_.equation == "kdv");
      if (!overruled) {
        add_setting(*option, name, value, arguments);
      }
    }
  }

  void record() {
    for (const auto& recorder : recorders_) {
      recorder();
    }
    for (const auto& [key, value] : options_.recorded) {
      if (const std::string name = key.substr(recorded_prefix.size()); given(name)) {
        options_.given[name] = value;
      }
    }
    const ono::Labels& labels = options_.labels;
    options_.given.insert({{"x-units", labels.x_units},
                           {"time-units", labels.time_units},
                           {"u-units", labels.u_units},
                           {"signal", options_.signal ? "true" : ""},
                           {"force", options_.force ? "true" : ""}});
    std::erase_if(options_.given, [](const auto& option) { return option.second.empty(); });
  }

 private:
  /// An option that may stand alone does so for a word like "true", and is left out for one like "false". An
  /// empty value is none.
  static void add_setting(const CLI::Option& option, const std::string& name, const std::string& value,
                          std::vector<std::string>& arguments) {
    const std::string word = CLI::detail::to_lower(value);
    const bool may_stand_alone = option.get_expected_min() == 0;
    const bool is_flag = option.get_expected_max() == 0 || option.get_items_expected_max() == 0;
    const bool on = word == "true" || word == "yes" || word == "on" || (is_flag && word == "1");
    const bool off = word == "false" || word == "no" || word == "off" || (is_flag && word == "0");
    require(!is_flag || on || off || value.empty(),
            "the config file has " + name + " = " + value + ", but that takes true or false");
    if (!value.empty() && !(may_stand_alone && off)) {
      arguments.push_back("--" + name + (may_stand_alone && on ? "" : "=" + value));
    }
  }

  /// CLI11 would let `--name=` swallow the next argument, and does not take -.5 for a number.
  static std::vector<std::string> without_traps(const std::vector<std::string>& arguments) {
    std::vector<std::string> safe;
    for (const std::string& argument : arguments) {
      const bool follows_name =
          !safe.empty() && safe.back().starts_with("--") && safe.back().find('=') == std::string::npos;
      if (follows_name && argument.starts_with("-.")) {
        safe.back() += "=" + argument;
      } else if (!argument.starts_with("--") || argument.find('=') + 1 != argument.size()) {
        safe.push_back(argument);
      }
    }
    return safe;
  }

  static std::string text_of(const std::string& value) { return value; }

  template <class Number>
  static std::string text_of(const Number& value) {
    return ono::to_text(value);
  }

  template <class Number>
  static std::string text_of(const std::optional<Number>& value) {
    return value ? text_of(*value) : "";
  }

  static std::string text_of(const std::vector<double>& values) {
    std::string text;
    for (const double value : values) {
      text += (text.empty() ? "" : ",") + ono::to_text(value);
    }
    return text;
  }

  template <class Value>
  CLI::Option* add_unrecorded(const std::string& name, Value& value, const std::string& help) {
    const auto take = [name, &value](const std::string& text) { read("--" + name, text, value); };
    return app_.add_option_function<std::string>("--" + name, take, help)
        ->group(group_)
        ->type_name(std::same_as<Value, std::string> ? "TEXT" : "NUMBER")
        ->default_str(text_of(value));
  }

  /// Adds an option that shapes the result.
  template <class Value>
  CLI::Option* add(const std::string& name, Value& value, const std::string& help) {
    recorders_.emplace_back([this, name, &value] {
      if (const std::string text = text_of(value); !text.empty()) {
        options_.recorded[recorded_prefix + name] = text;
      }
    });
    return add_unrecorded(name, value, help);
  }

  void add_profile() {
    Options& o = options_;
    group_ = "Initial condition";
    add("initial", o.initial,
        "A file of x,u samples, a run.nc, or soliton, two-solitons, gaussian, box, travelling-wave");
    add("amplitude", o.amplitude, "The height of a soliton, gaussian, box or travelling-wave");
    add("width", o.width, "The half-width of a gaussian or box");
    add("position", o.position, "The centre of any of these");
    add("wave-speed", o.wave_speed, "The speed of a travelling-wave, in place of its height");
    add("initial-time", o.initial_time, "Which snapshot of a run.nc. Default: the last");

    group_ = "Reading samples";
    add("columns", o.columns, "X,U: the two columns, by name or by number from 1. With --spacing, only U");
    add("block", o.block, "Which block between blank lines, from 1");
    add("skip-missing", o.skip_missing, "Leave out rows with a missing value, or with this marker")
        ->expected(0, 1)
        ->default_str("yes");
    add("level", o.level, "Subtract this still level, or else the one at the ends")
        ->expected(0, 1)
        ->default_str("ends");
    add("taper", o.taper, "Bring this fraction of the range, at each end, to the level")
        ->expected(0, 1)
        ->default_str("0.1");
    add("time-format", o.time_format, "How to read times that could be read in two ways")
        ->check(CLI::IsMember(
            {"day-first", "month-first", "hours-minutes", "minutes-seconds", "serial-days", "numbers"}));
    add("spacing", o.spacing, "For a column of values without x: the distance or time from each to the next");
    app_.add_flag("--show-samples", o.show_samples, "Print the samples as they are read, and do nothing else")
        ->group(group_);
    app_.add_flag("--signal", o.signal,
                  "The samples are a gauge's record u(t); --start, --until and --times are then places")
        ->group(group_);
  }

  void add_problem() {
    Options& o = options_;
    group_ = "Equation";
    add("equation", o.equation,
        "Benjamin-Ono, generalised, intermediate long wave, Benjamin, fractional KdV, KdV, extended KdV")
        ->check(CLI::IsMember({"bo", "gbo", "ilw", "benjamin", "fkdv", "kdv", "ekdv"}));
    add("speed", o.speed, "c");
    add("nonlinearity", o.nonlinearity, "alpha");
    add("dispersion", o.dispersion, "beta");
    add("depth", o.depth, "The depth, for ilw");
    add("capillarity", o.capillarity, "The coefficient of -u_xxx, for benjamin");
    add("order", o.order, "The order of the dispersion, for fkdv");
    add("power", o.power, "p in the flux u^p/p, from 2 to 5, for gbo");
    add("cubic", o.cubic, "The coefficient of u^2 u_x, for ekdv");
    add("rotation", o.rotation, "gamma, in the term gamma times the integral of u");
    add("drag", o.drag, "k, in the term -k |u| u. With --cast, an empirical coefficient; see --bottom-drag");
    add("damping", o.damping, "nu, in the term nu |D|^order u");
    add("damping-order", o.damping_order, "That order. Default: 0");
    add("coefficients", o.coefficients,
        "A table of t, nonlinearity, dispersion, whose values multiply alpha and beta");

    group_ = "A transect, in place of the coefficients";
    add("cast", o.cast, "The cast through whose water a --signal travels; see ono-mode");
    add("cast-columns", o.cast_columns,
        "DEPTH,DENSITY or DEPTH,TEMPERATURE,SALINITY, by name or by number from 1");
    add("density", o.density, "Take the density of the cast, which is of this kind")
        ->check(CLI::IsMember({"potential", "in-situ"}));
    add("bottom", o.bottom,
        "A table of distance or position and depth, or one depth. Default: the end of the cast");
    add("bottom-columns", o.bottom_columns, "X,DEPTH or EAST,NORTH,DEPTH");
    add("latitude", o.latitude, "In degrees, for the Earth's rotation");
    add("bottom-drag", o.bottom_drag, "The coefficient of the stress on the bed. 0.0025 is usual");
    add("current", o.current, "The background current along x: a table of depth and current, or one speed");
    add("current-columns", o.current_columns, "DEPTH,CURRENT: its two columns");
    add("mode", o.mode, "Which vertical mode. Default: 1");
    add("fields", o.fields, "FILE.nc for the currents against time and depth, at --until");
    add("depths", o.depths, "Their depths, as 5,20,80. Default: 65, from the surface to the bottom")
        ->type_name("LIST");

    group_ = "Domain";
    add("domain", o.domain, "A circle, or the real line. With a named scheme, line is cut off at its ends")
        ->check(CLI::IsMember({"periodic", "line", "whole-line"}));
    add("left", o.left, "The left end; on the whole line, of the part to resolve");
    add("right", o.right, "The right end; both default to those of the samples or the profile");
  }

  void add_method() {
    Options& o = options_;
    group_ = "Method";
    add("scheme", o.scheme, "Without this, --resolution and --step, all is chosen to meet the tolerance")
        ->check(CLI::IsMember({"spectral", "spline", "paper"}));
    add("resolution", o.resolution, "The number of elements or unknowns. Default: enough for the data");
    add("start", o.start, "The time of the initial profile. Default: 0, or that of a stored snapshot");
    add("until", o.until, "The final time. With --resume, a later one extends a finished run");
    add("step", o.step, "The longest time step");
    add("tolerance", o.tolerance, "The relative error. Default: 1e-6, or what the data allow");
  }

  void add_output() {
    Options& o = options_;
    group_ = "Output";
    app_.add_option("--output", o.output, "FILE.nc for the run, FILE.csv or - for the final x,u")
        ->group(group_);
    add("snapshots", o.snapshots, "How many follow the initial one, equally spaced");
    add("times", o.times, "The times of the snapshots instead, as 1,2.5,10")->type_name("LIST");
    add_unrecorded("x-units", o.labels.x_units, "The units of x, for the file");
    add_unrecorded("time-units", o.labels.time_units, "Those of t");
    add_unrecorded("u-units", o.labels.u_units, "Those of u");
    CLI::Option* const force = app_.add_flag("--force", o.force, "Overwrite the output")->group(group_);
    app_.add_flag("--resume", o.resume, "Carry on an interrupted .nc run")->excludes(force)->group(group_);
    add_unrecorded("stop-after", o.stop_after, "Stop at this snapshot, to resume later");
    app_.add_flag("--quiet", o.quiet, "Print only warnings and errors")->group(group_);
  }

  Options& options_;
  CLI::App app_{purpose, "ono-solve"};
  std::string group_;
  std::string config_;
  std::vector<std::function<void()>> recorders_;
};

/// As a shell would take it.
std::string command_line(const std::vector<std::string>& arguments) {
  std::string line = "ono-solve";
  for (const std::string& argument : arguments) {
    const auto plain = [](unsigned char c) {
      return std::isalnum(c) != 0 ||
             std::string_view("-_.,/=+:").find(static_cast<char>(c)) != std::string_view::npos;
    };
    const char* const quote =
        !argument.empty() && std::all_of(argument.begin(), argument.end(), plain) ? "" : "'";
    line.append(" ").append(quote);
    for (const char c : argument) {
      line += c == '\'' ? std::string("'\\''") : std::string(1, c);
    }
    line += quote;
  }
  return line;
}

}  // namespace

std::optional<Options> parse_options(const std::vector<std::string>& arguments,
                                     const std::function<void(const std::string&)>& take) {
  Options options;
  Parser parser(options);
  if (!parser.parse(arguments)) {
    return std::nullopt;
  }
  std::vector<std::string> completed = arguments;
  parser.add_config(completed);
  parser.parse(completed);
  options.labels.history = command_line(arguments);
  if (options.show_samples) {
    return options;
  }
  take(options.output);
  ono::SetUp stored;
  if (options.resume && options.writes_netcdf()) {
    ono::SetUp pending = pending_options(options.output);
    options.stored = pending.empty() && std::filesystem::exists(options.output);
    stored = options.stored ? ono::read_set_up(options.output) : stored;
    const bool was_forced = pending.erase("force") > 0;
    for (const auto& [name, value] : pending) {
      stored[recorded_prefix + name] = value;
    }
    for (const auto& [key, value] : stored) {
      if (key.starts_with(recorded_prefix) && !parser.given(key.substr(recorded_prefix.size()))) {
        completed.push_back("--" + key.substr(recorded_prefix.size()) + "=" + value);
      }
    }
    parser.parse(completed);
    options.force = was_forced;
  }
  if (!options.cast.empty()) {
    for (const char* name : {"speed", "nonlinearity", "dispersion", "cubic", "rotation", "damping"}) {
      require(!parser.given(name) || options.stored,
              std::string("--") + name + " does not go with --cast, from which the equation follows");
    }
    options.equation = parser.given("equation") ? options.equation : "ekdv";
  }
  options.domain_given = parser.given("domain");
  complete(options, stored);
  parser.record();
  if (!options.cast.empty()) {
    for (const char* name : {"speed", "nonlinearity", "dispersion"}) {
      options.recorded.erase(recorded_prefix + name);
    }
    if (!options.domain_given) {  // The record itself then tells whether it repeats.
      options.recorded.erase(recorded_prefix + "domain");
    }
  }
  if (options.signal) {
    options.recorded[recorded_prefix + "signal"] = "true";
  }
  require_same_options(options, stored);
  return options;
}

}  // namespace solve
