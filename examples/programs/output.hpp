#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <ono/io/file_draft.hpp>

#include "options.hpp"

namespace solve {

/// Makes this process the one owner of an output, from before it looks at it until it ends. The lock is on a
/// file beside it, since the output may not be there yet, or be replaced. Where the disk has no locks, it
/// warns.
class Lock {
 public:
  explicit Lock(const std::string& output);
  ~Lock();
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 private:
  std::string path_;
  int descriptor_ = -1;
};

/// Fails at once, not after the run, if the place is taken or cannot be written.
void require_free_output(const Options& options);

/// Is called just before a new run's file gets its name. It refuses one that has appeared meanwhile, and
/// removes the old run's checkpoint.
void take_place_of_old_run(const Options& options);

/// A .csv file, which gets its name once it is whole, or standard output.
class TextOutput {
 public:
  explicit TextOutput(const Options& options);
  void append(std::string_view text);
  void finish();

 private:
  void flush();

  const Options& options_;
  std::optional<ono::FileDraft> draft_;
  std::string text_;
};

/// The signal that has asked the run to stop, or zero. The first lets a step finish; a second ends the
/// program.
int interruption();
void catch_interruptions();

/// Says that the run has stopped early, and returns the exit status.
int report_stop(const Options& options, double time);

/// The three ways to run. Each returns the exit status.
int run_automatically(const Options& options);
int run_along_transect(const Options& given);
int run_named_scheme(const Options& options);

}  // namespace solve
