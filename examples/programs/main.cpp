// From a measured or named profile to a NetCDF or CSV file, without writing C++. See docs/ono-solve.md.

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <optional>
#include <string>

#include "options.hpp"
#include "output.hpp"
#include "pending.hpp"
#include "profile.hpp"
#include "report.hpp"

namespace solve {
namespace {

int run(const Options& options) {
  save_pending_options(options);
  try {
    return !options.cast.empty() ? run_along_transect(options)
           : options.automatic   ? run_automatically(options)
                                 : run_named_scheme(options);
  } catch (const std::exception&) {
    if (!options.resume) {  // A file that a resumed run misses may be back later.
      discard_pending_options(options);
    }
    throw;
  }
}

}  // namespace
}  // namespace solve

int main(int count, char** arguments) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is then reported like a full disk.
  try {
    std::optional<solve::Lock> lock;
    const auto options = solve::parse_options({arguments + 1, arguments + count},
                                              [&](const std::string& output) { lock.emplace(output); });
    if (!options) {
      return EXIT_SUCCESS;
    }
    if (options->show_samples) {
      solve::show_samples(*options);
      return EXIT_SUCCESS;
    }
    solve::require_free_output(*options);
    return solve::run(*options);
  } catch (const ono::StepError& error) {
    if (error.resolved_until()) {
      std::fprintf(stderr,
                   "ono-solve: at t = %g %s. The solution can be trusted only until t = %g, when it lost its "
                   "resolution: it may be blowing up, or need more unknowns\n",
                   error.time(), error.cause().c_str(), *error.resolved_until());
    } else {
      std::fprintf(stderr,
                   "ono-solve: at t = %g %s; try a shorter --step or another --tolerance, and check the "
                   "units of the data\n",
                   error.time(), error.cause().c_str());
    }
  } catch (const std::bad_alloc&) {
    std::fputs(
        "ono-solve: there is not enough memory; lower --resolution, loosen --tolerance, or thin the "
        "samples\n",
        stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ono-solve: %s\n", solve::text_of(error).c_str());
  }
  return EXIT_FAILURE;
}
