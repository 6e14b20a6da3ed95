#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <utility>

#include <ono/solve.hpp>

#ifndef ONO_SEPARATE_COMPILATION
#include <ono/detail/solve/start_run.hpp>
#endif

namespace ono {
inline namespace ONO_DETAIL_WIDTH {

/// `solve`, a little at a time. It hands on the solution at each of the `times` as soon as that has been
/// checked, and keeps none of them. It can be saved, and carried on by another process.
class Evolution {
 public:
  /// Takes what `solve` does. It keeps a copy of the function.
  template <Region R, FunctionOf<double> F, class... Policies>
  Evolution(const R& region, F data, const SolveOptions& options, const Policies&... policies)
      : run_(detail::start_run(detail::problem_of(region, std::move(data),
                                                  detail::checked_options(options, detail::default_tolerance),
                                                  policies...))) {}

  /// The same from samples.
  template <Region R, class... Policies>
  Evolution(const R& region, const Samples& samples, const SolveOptions& options, const Policies&... policies)
      : run_(detail::start_run(detail::problem_of_samples(region, samples, options, policies...))) {}

  /// Whether it has handed on the solution at `until`.
  bool is_done() const { return run_->is_done(); }

  /// Works for some hundredths of a second, if the problem is of a usual size. Returns the solution at the
  /// next time if it has got there, and the first of those is the start. Throws `AccuracyError` as `solve`
  /// does.
  std::optional<Solution> advance() { return run_->advance(); }

  /// Hands on nothing more up to this time, as when that has been stored already.
  void skip_to(double time) { run_->skip_to(time); }

  /// How far it has come. That goes back to the start whenever it has to refine.
  double time() const { return run_->time(); }

  /// The part of the predicted work that is done.
  double progress() const { return run_->progress(); }

  /// The tolerance that it aims at.
  double tolerance() const { return run_->tolerance(); }

  /// A guess at the least `Solution::spacing()` that is still to come.
  double expected_spacing() const { return run_->expected_spacing(); }

  /// Saves where it is, with any `settings` of your own, which should name the data. An earlier file is
  /// replaced at a stroke. Throws `std::runtime_error` if the file cannot be written.
  void save(const std::filesystem::path& path, const SetUp& settings = {}) const {
    run_->save(path, settings);
  }

  /// Carries on from where `save` left off. Call it before `advance`, and after any `skip_to`. It starts anew
  /// if the file is past the next of the times, or if the run now needs a longer `Line`.
  ///
  /// Throws `std::runtime_error` if the file is unreadable or damaged, or is of another problem.
  void load(const std::filesystem::path& path, const SetUp& settings = {}) { run_->load(path, settings); }

 private:
  std::unique_ptr<detail::Run> run_;
};

}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
