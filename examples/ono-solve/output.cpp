#include "output.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <stdexcept>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <ono/io/file_draft.hpp>

namespace solve {
namespace {

volatile std::sig_atomic_t caught_signal = 0;

void interrupt(int signal) {
  caught_signal = signal;
  std::signal(signal, SIG_DFL);
}

}  // namespace

void require_free_output(const Options& options) {
  namespace fs = std::filesystem;
  if (options.output == "-") {
    return;
  }
  if (fs::exists(options.output)) {
    for (const std::string& input :
         {options.has_named_profile() ? "" : options.initial, options.coefficients}) {
      require(!fs::exists(input) || !fs::equivalent(options.output, input),
              "--output " + options.output + " is the file of samples; choose another name");
    }
    require(options.force || options.resume,
            options.output + " already exists; pass --force to overwrite it" +
                (options.writes_netcdf() ? ", or --resume to carry it on" : ""));
  }
  ono::FileDraft(options.output).append("");
}

void write_text(const Options& options, const std::string& text) {
  if (options.output != "-") {
    const ono::FileDraft draft(options.output);
    draft.append(text);
    draft.publish();
  } else if (!(std::cout << text << std::flush)) {
    throw std::runtime_error("standard output cannot be written");
  }
}

Lock::Lock(const std::string& path) : descriptor_(open(path.c_str(), O_RDONLY)) {
  if (descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    throw std::runtime_error(path + " is in use by another run");
  }
}

Lock::~Lock() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
}

int interruption() {
  return caught_signal;
}

void catch_interruptions() {
  std::signal(SIGINT, interrupt);
  std::signal(SIGTERM, interrupt);
}

int report_stop(const Options& options, double time) {
  std::fprintf(stderr, "ono-solve: stopped at t = %g; %s\n", time,
               options.writes_netcdf() && std::filesystem::exists(options.output)
                   ? "--resume with the same --output carries on"
                   : "nothing was written");
  constexpr int killed_by_signal = 128;
  return interruption() == 0 ? EXIT_SUCCESS : killed_by_signal + interruption();
}

}  // namespace solve
