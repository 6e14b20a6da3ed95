// From a cast to the coefficients of its internal waves, as a config for ono-solve. See docs/sea.md.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <optional>
#include <string>

#include <CLI/CLI.hpp>

#include <ono/sea/water/mode.hpp>

#include "cast.hpp"
#include "number_for.hpp"

namespace mode {

void print(const ono::Mode& mode, const std::string& equation) {
  const auto print_coefficients = [](const auto& of) {
    std::printf("speed = %.7g\nnonlinearity = %.7g\ndispersion = %.7g\n", of.speed, of.nonlinearity,
                of.dispersion);
  };
  std::printf(
      "# Mode %d in %g m of water. u is the upward displacement at the depth %.4g m.\nequation = %s\n",
      mode.number(), mode.bottom(), mode.reference_depth(), equation.c_str());
  equation == "bo" ? print_coefficients(mode.benjamin_ono()) : print_coefficients(mode.kdv());
  if (equation == "ekdv") {
    std::printf("cubic = %.7g\n", mode.cubic());
  }
  std::puts("x-units = m\nu-units = m\ntime-units = s");
}

}  // namespace mode

int main(int count, char** arguments) {
  std::string cast;
  std::string bottom;
  std::string number = "1";
  std::string columns;
  std::string density;
  std::string latitude;
  std::string current;
  std::string current_columns;
  std::string equation = "ekdv";
  bool quiet = false;
  CLI::App app("Prints the coefficients of the internal waves in a cast, as a config for ono-solve.",
               "ono-mode");
  app.footer("Example:\n  ono-mode cast.cnv --bottom 120 > sea.conf");
  app.set_version_flag("--version", ONO_VERSION_STRING);
  app.add_option("cast", cast, "A table of pressure or depth, with temperature and salinity, or density")
      ->required();
  app.add_option("--bottom", bottom, "Its depth in metres. Default: the end of the cast")
      ->type_name("NUMBER");
  app.add_option("--mode", number, "Which vertical mode, from 1")->type_name("NUMBER");
  app.add_option("--columns", columns,
                 "DEPTH,DENSITY or DEPTH,TEMPERATURE,SALINITY, by name or by number from 1");
  app.add_option("--latitude", latitude, "In degrees, for gravity. Default: that in the file")
      ->type_name("NUMBER");
  app.add_option("--density", density, "Take the density of the file, which is of this kind")
      ->check(CLI::IsMember({"potential", "in-situ"}));
  app.add_option("--current", current,
                 "The background current along x: a table of depth and current, or one speed");
  app.add_option("--current-columns", current_columns, "DEPTH,CURRENT: its two columns");
  app.add_option("--equation", equation, "Extended KdV, KdV, or Benjamin-Ono for deep water. Default: ekdv")
      ->check(CLI::IsMember({"ekdv", "kdv", "bo"}));
  app.add_flag("--quiet", quiet, "Do not say what is assumed");
  try {
    app.parse(count, arguments);
    const double which = solve::number_for("--mode", number);
    if (which != std::floor(which) || std::abs(which) > 1e9) {
      throw std::invalid_argument("--mode: " + number + " is not the number of a mode");
    }
    const auto if_given = [](const char* name, const std::string& text) {
      return text.empty() ? std::nullopt : std::optional(solve::number_for(name, text));
    };
    const ono::ModeOptions options{if_given("--bottom", bottom), static_cast<int>(which),
                                   solve::read_current("ono-mode", current, current_columns, quiet)};
    const ono::Mode found = ono::vertical_mode(
        solve::read_cast("ono-mode", cast, columns, density, if_given("--latitude", latitude), quiet),
        options);
    for (const std::string& warning : found.warnings()) {
      std::fprintf(stderr, "ono-mode: warning: %s\n", warning.c_str());
    }
    mode::print(found, equation);
    if (std::fflush(stdout) != 0) {
      throw std::runtime_error("standard output cannot be written");
    }
    return EXIT_SUCCESS;
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const std::exception& error) {
    const std::string text = error.what();
    std::fprintf(stderr, "ono-mode: %s\n",
                 text.substr(text.starts_with("ono: ") ? text.find(' ') + 1 : 0).c_str());
  }
  return EXIT_FAILURE;
}
