#include "output.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <stdexcept>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <ono/io/netcdf.hpp>

#include "report.hpp"

namespace solve {
namespace {

volatile std::sig_atomic_t caught_signal = 0;

void interrupt(int signal) {
  caught_signal = signal;
  std::signal(signal, SIG_DFL);
}

bool is_own_run(const std::string& path) {
  try {
    return ono::read_set_up(path).contains(recorded_prefix + "initial");
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

void require_free_output(const Options& options) {
  namespace fs = std::filesystem;
  if (!options.fields.empty()) {
    require(fs::weakly_canonical(options.fields) != fs::weakly_canonical(options.output),
            "--fields must not be the --output");
    require(options.force || options.resume || !fs::exists(options.fields),
            options.fields + " already exists; pass --force to overwrite it");
    ono::FileDraft(options.fields).append("");
  }
  if (options.output == "-") {
    return;
  }
  if (fs::exists(options.output)) {
    for (const std::string& input :
         {options.has_named_profile() ? "" : options.initial, options.coefficients}) {
      require(!fs::exists(input) || !fs::equivalent(options.output, input),
              "--output " + options.output + " is the file of samples; choose another name");
    }
    require(
        options.force || options.resume,
        options.output + " already exists; pass --force to overwrite it" +
            (options.writes_netcdf() && is_own_run(options.output) ? ", or --resume to carry it on" : ""));
  }
  ono::FileDraft(options.output).append("");
}

void take_place_of_old_run(const Options& options) {
  require(options.force || !std::filesystem::exists(options.output),
          options.output +
              " has appeared since this run began, and has been left as it is; pass --force to overwrite it");
  std::filesystem::remove(options.checkpoint());
}

TextOutput::TextOutput(const Options& options) : options_(options) {
  if (options.output != "-") {
    draft_.emplace(options.output);
  }
}

void TextOutput::append(std::string_view text) {
  constexpr std::size_t most_bytes = std::size_t{1} << 22;
  text_ += text;
  if (text_.size() > most_bytes) {
    flush();
  }
}

void TextOutput::finish() {
  flush();
  if (draft_) {
    take_place_of_old_run(options_);
    options_.force ? draft_->publish() : draft_->publish_as_new();
  }
}

void TextOutput::flush() {
  if (draft_) {
    draft_->append(text_);
  } else if (!(std::cout << text_ << std::flush)) {
    throw std::runtime_error("standard output cannot be written");
  }
  text_.clear();
}

Lock::Lock(const std::string& output) {
  if (output.empty() || output == "-") {
    return;
  }
  std::error_code error;
  const std::filesystem::path real = std::filesystem::weakly_canonical(output, error);
  const std::string path = (error ? output : real.string()) + ".ono-lock";
  // An owner that ends removes the file, so the one that has been locked must still have the name.
  for (struct stat locked{}, named{}; path_.empty();) {
    constexpr mode_t for_all = 0666;
    // Where flock is emulated, as on NFS, it needs a file that is open for writing. Another user's may not
    // open so.
    descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, for_all);
    descriptor_ = descriptor_ < 0 && errno == EACCES ? open(path.c_str(), O_RDONLY | O_CLOEXEC) : descriptor_;
    if (descriptor_ < 0 && !std::filesystem::exists(path, error)) {
      return;  // Then the output cannot be written either, which says so itself.
    }
    const int failure = descriptor_ < 0 ? EPERM : flock(descriptor_, LOCK_EX | LOCK_NB) != 0 ? errno : 0;
    const bool taken = failure == EWOULDBLOCK || failure == EACCES;
    if (failure != 0 && !taken) {
      warn(output + " cannot be locked (" + std::strerror(failure) +
           "), so nothing keeps a second run from writing it too");
      path_ = path;
      return;
    }
    if (!taken && fstat(descriptor_, &locked) == 0 && stat(path.c_str(), &named) == 0 &&
        locked.st_ino == named.st_ino) {
      path_ = path;
    } else {
      close(descriptor_);
      require(!taken, output + " is in use by another run");
    }
  }
}

Lock::~Lock() {
  if (!path_.empty()) {
    unlink(path_.c_str());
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
  const std::string until = options.extended_until ? " and --until" : "";
  const std::string advice = options.writes_netcdf()
                                 ? "--resume with the same --output" + until + " carries on"
                             : std::filesystem::exists(options.output)
                                 ? "nothing was written, and " + options.output + " is as it was"
                                 : "nothing was written";
  std::fprintf(stderr, "ono-solve: stopped at %s; %s\n", options.where(time).c_str(), advice.c_str());
  constexpr int killed_by_signal = 128;
  return interruption() == 0 ? EXIT_SUCCESS : killed_by_signal + interruption();
}

}  // namespace solve
