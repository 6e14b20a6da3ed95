#include "output.hpp"

#include <cmath>
#include <filesystem>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <string>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <ono/io/checkpoint.hpp>
#include <ono/io/file_draft.hpp>
#include <ono/io/netcdf.hpp>

namespace solve {
namespace {

namespace fs = std::filesystem;

/// The final x,u as text.
class CsvOutput final : public Output {
 public:
  CsvOutput(const Options& options, const Problem& problem) : options_(options), problem_(problem) {
    if (options.output != "-") {
      draft_.emplace(options.output).append("");
    }
  }

  ono::State start() const override { return problem_.initial; }
  long snapshots() const override { return snapshots_; }
  void checkpoint(const ono::State&) override {}

  void add_snapshot(const ono::State& state) override {
    if (snapshots_++ < options_.snapshots) {
      return;
    }
    const ono::Vector<double> x = problem_.scheme->grid();
    const ono::Vector<double> u = problem_.scheme->sample(state);
    std::string text = "x,u\n";
    const auto add_row = [&text](double place, double value) {
      text += ono::to_text(place) + "," + ono::to_text(value) + "\n";
    };
    for (ono::Index j = 0; j < x.size(); ++j) {
      add_row(x[j], u[j]);
    }
    if (const auto* line = std::get_if<ono::TruncatedLine>(&problem_.scheme->domain())) {
      add_row(line->b, problem_.scheme->evaluate(state, line->b));
    }
    if (draft_) {
      draft_->append(text);
      draft_->publish();
    } else if (!(std::cout << text << std::flush)) {
      throw std::runtime_error("standard output cannot be written");
    }
  }

 private:
  const Options& options_;
  const Problem& problem_;
  std::optional<ono::FileDraft> draft_;
  long snapshots_ = 1;
};

/// Keeps a second ono-solve off a file, for as long as this process has it.
class Lock {
 public:
  explicit Lock(const std::string& path) : descriptor_(open(path.c_str(), O_RDONLY)) {
    if (descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      close(descriptor_);
      throw std::runtime_error(path + " is in use by another run");
    }
  }

  ~Lock() {
    if (descriptor_ >= 0) {
      close(descriptor_);
    }
  }

  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 private:
  int descriptor_;
};

/// All snapshots, and a checkpoint beside them. A snapshot is written before its checkpoint, so after a kill
/// the file is at worst one ahead, and resuming computes that one again.
class NetcdfOutput final : public Output {
 public:
  NetcdfOutput(const Options& options, const Problem& problem)
      : problem_(problem), checkpoint_(options.output + ".checkpoint"), start_(problem.initial) {
    lock_.emplace(options.output);
    if (!options.resume) {
      fs::remove(checkpoint_);
    } else if (fs::exists(checkpoint_)) {
      require(fs::exists(options.output),
              options.output + " is missing, so its checkpoint cannot be resumed");
      start_ = ono::load_checkpoint(checkpoint_, *problem.scheme, problem.settings);
    } else {
      std::cerr << "ono-solve: there is no checkpoint " << checkpoint_ << ", so the run starts at t = 0\n";
    }
    const auto if_exists = options.resume ? ono::IfExists::resume : ono::IfExists::replace;
    writer_.emplace(options.output, *problem.scheme, start_,
                    ono::NetcdfOptions{.if_exists = if_exists, .settings = problem.settings});
    lock_.emplace(options.output);
    require(
        snapshots() > options.snapshots || std::abs(time_of(snapshots(), options)) > std::abs(start_.time),
        options.output + " has fewer snapshots than its checkpoint; delete " + checkpoint_ +
            " and --resume to compute them again");
  }

  ono::State start() const override { return start_; }
  long snapshots() const override { return writer_->snapshots(); }

  void add_snapshot(const ono::State& state) override {
    writer_->write(state);
    checkpoint(state);
  }

  void checkpoint(const ono::State& state) override {
    ono::save_checkpoint(checkpoint_, *problem_.scheme, state, problem_.settings);
  }

 private:
  const Problem& problem_;
  std::string checkpoint_;
  ono::State start_;
  std::optional<Lock> lock_;
  std::optional<ono::NetcdfWriter<AnyScheme>> writer_;
};

}  // namespace

std::unique_ptr<Output> make_output(const Options& options, const Problem& problem) {
  if (options.output != "-" && fs::exists(options.output)) {
    require(options.has_named_profile() || !fs::equivalent(options.output, options.initial),
            "--output " + options.output + " is the file of samples; choose another name");
    require(options.force || options.resume,
            options.output + " already exists; pass --force to overwrite it" +
                (options.writes_netcdf() ? ", or --resume to carry it on" : ""));
  }
  if (options.writes_netcdf()) {
    return std::make_unique<NetcdfOutput>(options, problem);
  }
  return std::make_unique<CsvOutput>(options, problem);
}

}  // namespace solve
