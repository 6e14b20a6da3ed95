#include "options.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>

#include <CLI/CLI.hpp>

#include <ono/driver/advance_options.hpp>
#include <ono/io/netcdf.hpp>
#include <ono/io/parse_number.hpp>

namespace solve {
namespace {

constexpr const char* purpose = "Solves u_t + c u_x + alpha u u_x - beta H u_xx = 0 and its relatives.";

constexpr const char* examples = R"(Examples:
  ono-solve --initial profile.csv --domain periodic --until 50 --output run.nc
  ono-solve --initial two-solitons --domain whole-line --until 180 --output pair.nc
  ono-solve --initial soliton --equation ilw --depth 2 --until 20 --output -
  ono-solve --resume --output run.nc
  ono-plot run.nc

A config file holds the same options, one a line:  until = 50)";

const std::string recorded_prefix = "option_";

/// The options, bound to their variables.
class Parser {
 public:
  explicit Parser(Options& options) : options_(options) {
    app_.footer(examples);
    app_.set_version_flag("--version", ONO_VERSION);
    app_.set_config("--config", "", "A file of options; those on the command line win")->type_name("FILE");
    app_.allow_config_extras(CLI::config_extras_mode::error);
    add_problem();
    add_method();
    add_output();
  }

  /// Whether there is anything to do.
  bool parse(std::vector<std::string> arguments) {
    try {
      std::reverse(arguments.begin(), arguments.end());
      app_.parse(arguments);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return false;
    } catch (const CLI::ConfigError& error) {
      const std::string message = error.what();
      throw std::invalid_argument("the config file has an unknown option " +
                                  message.substr(message.rfind(' ') + 1) + "; see --help");
    } catch (const CLI::ParseError& error) {
      throw std::invalid_argument(std::string(error.what()) + "; see --help");
    }
    return true;
  }

  bool given(const std::string& name) const { return app_.count("--" + name) > 0; }

  void record() {
    for (const auto& recorder : recorders_) {
      recorder();
    }
  }

 private:
  static std::string text_of(const std::string& value) { return value; }

  template <class Number>
  static std::string text_of(const Number& value) {
    return ono::to_text(value);
  }

  template <class Number>
  static std::string text_of(const std::optional<Number>& value) {
    return value ? text_of(*value) : "";
  }

  /// Adds an option that shapes the result.
  template <class Value>
  CLI::Option* add(const std::string& name, Value& value, const std::string& help) {
    recorders_.emplace_back([this, name, &value] {
      if (const std::string text = text_of(value); !text.empty()) {
        options_.recorded[recorded_prefix + name] = text;
      }
    });
    return app_.add_option("--" + name, value, help)->group(group_)->default_str(text_of(value));
  }

  template <class Value>
  void add_number(const std::string& name, Value& value, const std::string& help) {
    const auto finite = [](const std::string& text) {
      return ono::parse_number(text) ? "" : text + " is not a finite number";
    };
    add(name, value, help)->check(finite, "");
  }

  void add_problem() {
    Options& o = options_;
    group_ = "Initial condition";
    add("initial", o.initial, "A file of x,u samples, or soliton, two-solitons, gaussian, box");
    add_number("amplitude", o.amplitude, "The height of a soliton, gaussian or box");
    add_number("width", o.width, "The half-width of a gaussian or box");
    add_number("position", o.position, "The centre of a soliton, gaussian or box");

    group_ = "Equation";
    add("equation", o.equation, "Benjamin-Ono, intermediate long wave, Benjamin, fractional KdV, KdV")
        ->check(CLI::IsMember({"bo", "ilw", "benjamin", "fkdv", "kdv"}));
    add_number("speed", o.speed, "c");
    add_number("nonlinearity", o.nonlinearity, "alpha");
    add_number("dispersion", o.dispersion, "beta");
    add_number("depth", o.depth, "The depth, for ilw");
    add_number("capillarity", o.capillarity, "The coefficient of -u_xxx, for benjamin");
    add_number("order", o.order, "The order of the dispersion, for fkdv");

    group_ = "Domain";
    add("domain", o.domain, "A circle, a truncated line, or the whole real line")
        ->check(CLI::IsMember({"periodic", "line", "whole-line"}));
    add_number("left", o.left, "The left end; on the whole line, of the part to resolve");
    add_number("right", o.right, "The right end; both default to those of the samples or the profile");
  }

  void add_method() {
    Options& o = options_;
    group_ = "Method";
    add("scheme", o.scheme, "Default: spline on a truncated line, else spectral")
        ->check(CLI::IsMember({"spectral", "spline", "paper"}));
    add("resolution", o.resolution, "The number of elements or unknowns. Default: enough for the data");
    add_number("until", o.until, "The final time; the run starts at 0");
    add_number("step", o.step, "The longest time step");
    add_number("tolerance", o.tolerance, "Adapts the steps to this relative error. Default: 1e-6");
  }

  void add_output() {
    Options& o = options_;
    group_ = "Output";
    app_.add_option("--output", o.output, "FILE.nc for the run, FILE.csv or - for the final x,u")
        ->group(group_);
    add("snapshots", o.snapshots, "How many follow the initial one, equally spaced");
    CLI::Option* const force = app_.add_flag("--force", o.force, "Overwrite the output")->group(group_);
    app_.add_flag("--resume", o.resume, "Carry on an interrupted .nc run")->excludes(force)->group(group_);
    app_.add_option("--stop-after", o.stop_after, "Stop at this snapshot, to resume later")->group(group_);
    app_.add_flag("--quiet", o.quiet, "Print only warnings and errors")->group(group_);
  }

  Options& options_;
  CLI::App app_{purpose, "ono-solve"};
  std::string group_;
  std::vector<std::function<void()>> recorders_;
};

void validate(const Options& o) {
  constexpr long max_snapshots = 1'000'000;
  require(!o.output.empty(), "--output is required; see --help");
  require(o.writes_netcdf() || o.output.ends_with(".csv") || o.output == "-",
          "--output " + o.output + " must end in .nc or .csv, or be - for standard output");
  require(o.writes_netcdf() || (!o.resume && !o.stop_after), "--resume and --stop-after need a .nc output");
  require(!o.initial.empty(), o.resume ? "there is no run " + o.output + " to resume; give its options again"
                                       : "--initial is required; see --help");
  require(o.until.has_value(), "--until is required; see --help");
  require(o.until != 0, "--until must not be 0, where the run starts");
  require(o.step.value_or(1) > 0, "--step must be positive");
  require(o.tolerance.value_or(0.5) > 0 && o.tolerance.value_or(0.5) < 1,
          "--tolerance must be between 0 and 1");
  require(o.snapshots >= 1 && o.snapshots <= max_snapshots,
          "--snapshots must be between 1 and " + std::to_string(max_snapshots));
  require(!o.step || std::abs(*o.until) / *o.step <= static_cast<double>(ono::max_steps),
          "--step is too short: the limit is " + std::to_string(ono::max_steps) + " steps");
  require(o.stop_after.value_or(0) >= 0, "--stop-after must not be negative");
  require(o.left.has_value() == o.right.has_value(), "--left and --right go together");
  require(!o.left || *o.left < o.right, "--left must be less than --right");
  const auto require_parameter = [&o](const std::string& equation, const std::string& name, bool given) {
    require(given || o.equation != equation, "--equation " + equation + " needs " + name);
    require(!given || o.equation == equation, name + " is only for --equation " + equation);
  };
  require_parameter("ilw", "--depth", o.depth.has_value());
  require_parameter("benjamin", "--capillarity", o.capillarity.has_value());
  require_parameter("fkdv", "--order", o.order.has_value());
  require(o.equation == "bo" || o.domain == "periodic",
          "--equation " + o.equation + " exists only with --domain periodic");
  require(o.scheme != "spectral" || o.domain != "line", "--domain line needs --scheme spline or paper");
  require(o.scheme == "spectral" || o.domain != "whole-line", "--domain whole-line needs --scheme spectral");
  require(o.scheme != "paper" || o.domain != "line" || o.until > 0,
          "--scheme paper is unstable backwards in time on a line; use --scheme spline");
  require(!o.width || o.initial == "gaussian" || o.initial == "box", "--width is only for gaussian and box");
  require(o.width.value_or(1) > 0, "--width must be positive");
  require((!o.amplitude && !o.position) || (o.has_named_profile() && o.initial != "two-solitons"),
          "--amplitude and --position are only for soliton, gaussian and box");
}

void require_same_options(const Options& options, const ono::SetUp& stored) {
  const auto differs =
      std::find_if(options.recorded.begin(), options.recorded.end(), [&](const auto& option) {
        return stored.contains(option.first) && stored.at(option.first) != option.second;
      });
  if (differs != options.recorded.end()) {
    throw std::invalid_argument(options.output + " comes from a different set-up, with --" +
                                differs->first.substr(recorded_prefix.size()) + " " +
                                stored.at(differs->first) +
                                "; --resume cannot change that, so start a new run");
  }
}

}  // namespace

std::optional<Options> parse_options(const std::vector<std::string>& arguments) {
  Options options;
  Parser parser(options);
  if (!parser.parse(arguments)) {
    return std::nullopt;
  }
  ono::SetUp stored;
  if (options.resume && options.writes_netcdf() && std::filesystem::exists(options.output)) {
    std::vector<std::string> completed = arguments;
    stored = ono::read_set_up(options.output);
    for (const auto& [key, value] : stored) {
      if (key.starts_with(recorded_prefix) && !parser.given(key.substr(recorded_prefix.size()))) {
        completed.push_back("--" + key.substr(recorded_prefix.size()) + "=" + value);
      }
    }
    parser.parse(completed);
  }
  if (options.scheme.empty()) {
    options.scheme = options.domain == "line" ? "spline" : "spectral";
  }
  validate(options);
  if (!options.has_named_profile()) {
    options.initial = std::filesystem::absolute(options.initial).lexically_normal().string();
  }
  parser.record();
  require_same_options(options, stored);
  return options;
}

}  // namespace solve
