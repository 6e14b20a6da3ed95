// From a measured or named profile to a NetCDF or CSV file, without writing C++. See docs/ono-solve.md.

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string>

#include "options.hpp"
#include "output.hpp"
#include "report.hpp"

int main(int count, char** arguments) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is then reported like a full disk.
  try {
    const auto options = solve::parse_options({arguments + 1, arguments + count});
    if (!options) {
      return EXIT_SUCCESS;
    }
    const solve::Lock lock(options->automatic ? options->output : "");
    solve::require_free_output(*options);
    return options->automatic ? solve::run_automatically(*options) : solve::run_named_scheme(*options);
  } catch (const ono::StepError& error) {
    const std::string message = solve::text_of(error);
    const std::size_t trust = message.find(". The solution can be trusted");
    std::fprintf(stderr, "ono-solve: %s%s\n", message.substr(0, std::min(message.find(';'), trust)).c_str(),
                 trust != std::string::npos
                     ? message.substr(trust).c_str()
                     : "; try a shorter --step or another --tolerance, and check the units of the data");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ono-solve: %s\n", solve::text_of(error).c_str());
  }
  return EXIT_FAILURE;
}
