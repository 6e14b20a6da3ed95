#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <utility>

#include <ono/detail/storage/checkpoint_text.hpp>
#include <ono/detail/storage/recorded_set_up.hpp>
#include <ono/io/basics/file_draft.hpp>
#include <ono/solve.hpp>

namespace ono {
inline namespace ONO_DETAIL_WIDTH {

/// `solve`, a little at a time. It hands on the solution at each of the `times` as soon as that has been
/// checked, and keeps none of them. It can be saved, and carried on by another process.
class Evolution {
 public:
  /// Takes what `solve` does. It keeps a copy of the function.
  template <Region R, FunctionOf<double> F, class... Policies>
  Evolution(const R& region, F data, const SolveOptions& options, const Policies&... policies)
      : run_(std::make_unique<Run>(
            detail::problem_of(region, detail::array_function(std::move(data)),
                               detail::checked_options(options, detail::default_tolerance), policies...))) {}

  /// The same from samples.
  template <Region R, class... Policies>
  Evolution(const R& region, const Samples& samples, const SolveOptions& options, const Policies&... policies)
      : run_(std::make_unique<Run>(detail::problem_of_samples(region, samples, options, policies...))) {}

  /// Whether it has handed on the solution at `until`.
  bool is_done() const { return run_->refinement.is_done(); }

  /// Works for some hundredths of a second, if the problem is of a usual size. Returns the solution at the
  /// next time if it has got there, and the first of those is the start. Throws `AccuracyError` as `solve`
  /// does.
  std::optional<Solution> advance() {
    detail::require(!is_done(), "the evolution has reached its end");
    try {
      if (std::optional<detail::Profile> profile = run_->refinement.advance()) {
        return detail::solution_of(run_->survey, run_->refinement, {std::move(*profile)});
      }
    } catch (const detail::Refused& refused) {
      detail::refuse_accuracy(run_->survey, run_->refinement, refused, {}, detail::Keep::last);
    }
    return {};
  }

  /// Hands on nothing more up to this time, as when that has been stored already.
  void skip_to(double time) { run_->refinement.skip_to(time); }

  /// How far it has come. That goes back to the start whenever it has to refine.
  double time() const { return run_->refinement.time(); }

  /// The part of the predicted work that is done.
  double progress() const { return run_->refinement.work.spent / (run_->refinement.predicted_work() + 1); }

  /// The tolerance that it aims at.
  double tolerance() const { return run_->problem.tolerance(); }

  /// A guess at the least `Solution::spacing()` that is still to come.
  double expected_spacing() const { return detail::pi<double>() / run_->survey.expected_wavenumber(); }

  /// Saves where it is, with any `settings` of your own, which should name the data. An earlier file is
  /// replaced at a stroke. Throws `std::runtime_error` if the file cannot be written.
  void save(const std::filesystem::path& path, const SetUp& settings = {}) const {
    detail::CheckpointWriter writer(detail::with_settings(set_up(), settings), detail::evolution_format);
    run_->refinement.visit(writer);
    const FileDraft draft(path);
    draft.append(writer.finished());
    draft.publish();
  }

  /// Carries on from where `save` left off. Call it before `advance`, and after any `skip_to`. It starts anew
  /// if the file is past the next of the times, or if the run now needs a longer `Line`.
  ///
  /// Throws `std::runtime_error` if the file is unreadable or damaged, or is of another problem.
  void load(const std::filesystem::path& path, const SetUp& settings = {}) {
    detail::CheckpointReader reader(path, detail::evolution_format);
    detail::require_same_set_up(path, reader.set_up(), set_up(), settings);
    run_->refinement.visit(reader);
  }

 private:
  struct Run {
    explicit Run(detail::Problem given)
        : problem(std::move(given)), survey(problem), refinement(survey, problem.options.max_work) {}

    detail::Problem problem;
    detail::Survey survey;
    detail::Refinement refinement;
  };

  SetUp set_up() const {
    SetUp all = run_->problem.set_up;
    all["start"] = to_text(run_->problem.options.start);
    all["region"] = run_->problem.on_line
                        ? "Line"
                        : "Circle{" + to_text(run_->problem.a) + ", " + to_text(run_->problem.b) + "}";
    return all;
  }

  std::unique_ptr<Run> run_;
};

}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
