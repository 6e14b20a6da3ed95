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

/// The `Archive` of a `CheckpointWriter` or a `CheckpointReader`.
template <class File>
class FileArchive final : public Archive {
 public:
  explicit FileArchive(File& file) : file_(file) {}

  bool reads() const override { return File::reads; }
  void list(const char* name, Vector<double>& values) override { file_.list(name, values); }

  void require_intact([[maybe_unused]] bool condition, [[maybe_unused]] const char* name) const override {
    if constexpr (File::reads) {
      file_.require_intact(condition, name);
    }
  }

 private:
  void entry(const char* name, std::span<double> values) override { file_.row(name, values); }

  File& file_;
};

class ScheduledRun final : public Run {
 public:
  explicit ScheduledRun(const Problem& problem) : run_(problem, problem.options.max_work) {}

  bool is_done() const override { return run_.is_done(); }
  void skip_to(double time) override { run_.skip_to(time); }
  double time() const override { return run_.time(); }
  double progress() const override { return run_.work.spent / (run_.predicted_work() + 1); }
  double tolerance() const override { return problem_.tolerance(); }
  double expected_spacing() const override { return run_.expected_spacing(); }

  std::optional<Solution> advance() override {
    require(!is_done(), "the evolution has reached its end");
    try {
      if (std::optional<Profile> profile = run_.advance()) {
        return solution_of(run_, {std::move(*profile)});
      }
    } catch (const Refused& refused) {
      refuse_accuracy(run_, refused, {}, Keep::last);
    }
    return {};
  }

  void save(const std::filesystem::path& path, const SetUp& settings) override {
    CheckpointWriter writer(with_settings(set_up(), settings), evolution_format);
    FileArchive archive(writer);
    run_.serialise(archive);
    const FileDraft draft(path);
    draft.append(writer.finished());
    draft.publish();
  }

  void load(const std::filesystem::path& path, const SetUp& settings) override {
    CheckpointReader reader(path, evolution_format);
    require_same_set_up(path, reader.set_up(), set_up(), settings);
    FileArchive archive(reader);
    run_.serialise(archive);
  }

 private:
  SetUp set_up() const {
    SetUp all = problem_.set_up;
    all["start"] = to_text(problem_.options.start);
    all["region"] =
        problem_.on_line ? "Line" : "Circle{" + to_text(problem_.a) + ", " + to_text(problem_.b) + "}";
    return all;
  }

  Scheduler run_;
  const Problem& problem_ = run_.problem;
};

ONO_DETAIL_ENTRY std::unique_ptr<Run> start_run(const Problem& problem) {
  return std::make_unique<ScheduledRun>(problem);
}

}  // namespace ono::detail
