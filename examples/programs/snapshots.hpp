#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <ono/evolution.hpp>
#include <ono/io/run_file.hpp>

#include "output.hpp"
#include "profile.hpp"

namespace solve {

/// Takes the solutions of an `ono::Evolution` to the output. All are on one grid, so it holds the first few
/// back until it knows how fine that must be. Its times are the user's.
class Snapshots {
 public:
  /// Opens the run that is resumed, and refuses one of another set-up.
  Snapshots(const Options& options, const Profile& profile, std::string equation);

  /// Those that are to be computed, from the start on.
  const std::vector<double>& times() const { return times_; }

  /// Takes what one call of `advance` has given.
  void add(std::optional<ono::Solution> solution, const ono::Evolution& evolution);

  /// Writes what it holds back, or drops it.
  void flush(const ono::Evolution& evolution);
  void forget_held();

  /// Gives a table its name, once it is complete.
  void finish();

  /// The last time that has been written.
  std::optional<double> latest() const { return next_ > 0 ? std::optional(times_[next_ - 1]) : std::nullopt; }

  bool is_complete() const { return next_ == times_.size(); }
  bool has_enough() const {
    return options_.stop_after && file_ && file_->snapshots() > *options_.stop_after;
  }

  /// Whether the output is by now a file of this run.
  bool is_resumable() const { return is_published_; }

  /// The largest estimate, of earlier parts of the run too.
  std::string error() const;

  const std::optional<ono::Solution>& last_solution() const { return last_; }
  const std::optional<ono::Invariants<double>>& first_invariants() const { return first_invariants_; }

 private:
  void open(double spacing);
  void write(const ono::Solution& solution);
  void store(double time, const ono::Vector<double>& u, const ono::Invariants<double>& invariants);
  ono::SetUp set_up() const;

  const Options& options_;
  const Profile& profile_;
  std::string equation_;
  double left_;  // Of all that is seen, where the equation is solved.
  double right_;
  std::vector<double> times_;
  std::size_t next_ = 0;

  std::vector<ono::Solution> held_;
  double held_bytes_ = 0;
  int waited_ = 0;

  ono::Vector<double> grid_;
  std::optional<ono::RunFile> file_;
  std::optional<TextOutput> table_;
  bool is_published_ = false;
  bool warned_of_grid_ = false;
  double error_ = 0;
  std::optional<ono::Solution> last_;
  std::optional<ono::Invariants<double>> first_invariants_;
};

}  // namespace solve
