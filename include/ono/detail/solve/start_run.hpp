#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <utility>

#include <ono/detail/solve/answer.hpp>
#include <ono/detail/solve/declarations.hpp>
#include <ono/detail/storage/checkpoint_text.hpp>
#include <ono/detail/storage/recorded_set_up.hpp>
#include <ono/io/basics/file_draft.hpp>

namespace ono::detail {

class RefinedRun final : public Run {
 public:
  explicit RefinedRun(Problem problem)
      : problem_(std::move(problem)), scales_(problem_), refinement_(scales_, problem_.options.max_work) {}

  bool is_done() const override { return refinement_.is_done(); }
  void skip_to(double time) override { refinement_.skip_to(time); }
  double time() const override { return refinement_.time(); }
  double progress() const override { return refinement_.work.spent / (refinement_.predicted_work() + 1); }
  double tolerance() const override { return problem_.tolerance(); }
  double expected_spacing() const override { return pi<double>() / scales_.expected_wavenumber(); }

  std::optional<Solution> advance() override {
    require(!is_done(), "the evolution has reached its end");
    try {
      if (std::optional<Profile> profile = refinement_.advance()) {
        return solution_of(scales_, refinement_, {std::move(*profile)});
      }
    } catch (const Refused& refused) {
      refuse_accuracy(scales_, refinement_, refused, {}, Keep::last);
    }
    return {};
  }

  void save(const std::filesystem::path& path, const SetUp& settings) override {
    CheckpointWriter writer(with_settings(set_up(), settings), evolution_format);
    refinement_.serialise(writer);
    const FileDraft draft(path);
    draft.append(writer.finished());
    draft.publish();
  }

  void load(const std::filesystem::path& path, const SetUp& settings) override {
    CheckpointReader reader(path, evolution_format);
    require_same_set_up(path, reader.set_up(), set_up(), settings);
    refinement_.serialise(reader);
  }

 private:
  SetUp set_up() const {
    SetUp all = problem_.set_up;
    all["start"] = to_text(problem_.options.start);
    all["region"] =
        problem_.on_line ? "Line" : "Circle{" + to_text(problem_.a) + ", " + to_text(problem_.b) + "}";
    return all;
  }

  Problem problem_;
  ProblemScales scales_;
  Refinement refinement_;
};

ONO_DETAIL_ENTRY std::unique_ptr<Run> start_run(Problem problem) {
  return std::make_unique<RefinedRun>(std::move(problem));
}

}  // namespace ono::detail
