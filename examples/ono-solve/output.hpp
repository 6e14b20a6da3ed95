#pragma once

#include <string>

#include "options.hpp"

namespace solve {

/// Fails at once, not after the run, if the place is taken or cannot be written.
void require_free_output(const Options& options);

/// Writes the whole of a .csv file, or standard output.
void write_text(const Options& options, const std::string& text);

/// Keeps a second ono-solve off a file, for as long as this process has it.
class Lock {
 public:
  explicit Lock(const std::string& path);
  ~Lock();
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 private:
  int descriptor_;
};

/// The signal that has asked the run to stop, or zero. The first lets a step finish; a second ends the
/// program.
int interruption();
void catch_interruptions();

/// Says that the run has stopped early, and returns the exit status.
int report_stop(const Options& options, double time);

/// The two ways to run. Each returns the exit status.
int run_automatically(const Options& options);
int run_named_scheme(const Options& options);

}  // namespace solve
