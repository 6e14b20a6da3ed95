#include "snapshots.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <utility>

#include <ono/io/netcdf.hpp>
#include <ono/io/parse_number.hpp>

#include "pending.hpp"
#include "report.hpp"

namespace solve {

Snapshots::Snapshots(const Options& options, const Profile& profile, std::string equation)
    : options_(options),
      profile_(profile),
      equation_(std::move(equation)),
      left_(profile.left),
      right_(profile.right) {
  // A gauge further on sees the waves later.
  const double shift =
      options.signal && options.domain != "periodic" ? options.first_time() - options.last_time() : 0;
  (shift < 0 ? left_ : right_) += shift;
  times_ = options.writes_netcdf() || !options.times.empty() ? options.snapshot_times()
                                                             : std::vector{options.last_time()};
  times_.insert(times_.begin(), options.first_time());
  if (!options.stored) {
    return;
  }
  file_.emplace(options.output);
  is_published_ = true;
  const std::vector<double> grid = file_->grid();
  grid_ = Eigen::Map<const ono::Vector<double>>(grid.data(), std::ssize(grid));
  ono::SetUp settings = profile.settings;
  settings["estimated_error"] = ono::read_set_up(options.output)["estimated_error"];
  file_->require_set_up(set_up(), settings);
  error_ = ono::parse_number(settings["estimated_error"]).value_or(0);
  if (const std::vector<double> stored = file_->times(); !stored.empty()) {
    const auto is_stored = [&](double time) { return !options.is_after(time, stored.back()); };
    next_ = static_cast<std::size_t>(std::count_if(times_.begin(), times_.end(), is_stored));
  }
}

void Snapshots::add(std::optional<ono::Solution> solution, const ono::Evolution& evolution) {
  // Neither goes by the clock, so that the grid is the same on every machine.
  constexpr double most_bytes = 8e6;
  constexpr double bytes_beside = 2000;  // The modes of a solution.
  constexpr int most_waiting = 50;       // About a second.
  if (solution) {
    held_bytes_ += sizeof(double) * static_cast<double>(solution->size()) + bytes_beside;
    held_.push_back(std::move(*solution));
  } else {
    waited_ = std::min(waited_ + 1, most_waiting);
  }
  if (grid_.size() > 0 || held_bytes_ > most_bytes || (waited_ == most_waiting && options_.writes_netcdf())) {
    flush(evolution);
  }
}

void Snapshots::flush(const ono::Evolution& evolution) {
  if (grid_.size() == 0 && !held_.empty()) {
    double spacing = evolution.is_done() ? held_.front().spacing() : evolution.expected_spacing();
    for (const ono::Solution& solution : held_) {
      spacing = std::min(spacing, solution.spacing());
    }
    open(spacing);
  }
  for (std::size_t j = 0; j < held_.size() && !has_enough(); ++j) {
    write(held_[j]);
  }
  forget_held();
}

void Snapshots::forget_held() {
  held_.clear();
  held_bytes_ = 0;
}

void Snapshots::finish() {
  if (table_) {
    table_->finish();
  }
}

std::string Snapshots::error() const {
  constexpr double least = 1e-99;  // So that the text always has one length.
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.1e", error_ > least ? error_ : 0);
  return text.data();
}

void Snapshots::open(double spacing) {
  grid_ = options_.domain == "periodic" ? ono::grid_for(ono::Circle{left_, right_}, spacing)
                                        : ono::grid_for(ono::Line{left_, right_}, spacing);
  if (options_.signal) {
    grid_ = (grid_ / -options_.speed).eval();
    std::sort(grid_.begin(), grid_.end());
  }
  if (!options_.writes_netcdf()) {
    const bool several = !options_.times.empty();
    table_.emplace(options_);
    table_->append(options_.signal ? (several ? "x,t,u\n" : "t,u\n") : (several ? "t,x,u\n" : "x,u\n"));
    return;
  }
  ono::SetUp all = set_up();
  all.insert(profile_.settings.begin(), profile_.settings.end());
  all["estimated_error"] = error();
  file_.emplace(options_.output, grid_, all, profile_.labels);
}

void Snapshots::write(const ono::Solution& solution) {
  constexpr double oversampled = 2;  // The finer half of a solution's modes is all but empty.
  if (!last_) {
    const bool has_named_gaps = !options_.initial.ends_with(".nc");  // Reading a table does.
    for (const std::string& warning : solution.warnings()) {
      if (!has_named_gaps || warning != solution.gap_warning()) {
        warn(warning);
      }
    }
  }
  const double spacing = (right_ - left_) / static_cast<double>(grid_.size());
  if (spacing > oversampled * solution.spacing() && !std::exchange(warned_of_grid_, true)) {
    warn("from " + options_.where(times_[next_]) +
         " on, the waves are shorter than the output's grid shows, though its values are right; a new run "
         "from an earlier snapshot has a finer one");
  }

  // At a gauge, the grid's time t is at ξ = x − ct.
  const double time = times_[next_];
  const ono::Vector<double> places =
      options_.signal ? (time - options_.first_time() - options_.speed * grid_.array()).matrix().eval()
                      : grid_;
  const ono::Invariants<double> invariants = solution.invariants(solution.time());
  const std::string earlier_error = error();
  error_ = std::max(error_, solution.error());
  if (file_) {
    if (error() != earlier_error) {
      file_->amend("estimated_error", error());
    }
    store(time, solution.values(places, solution.time()), invariants);
  } else if (next_ > 0) {
    const ono::Vector<double> u = solution.values(places, solution.time());
    const std::string first_column = options_.times.empty() ? "" : ono::to_text(time) + ",";
    for (ono::Index j = 0; j < u.size(); ++j) {
      table_->append(first_column + ono::to_text(grid_[j]) + "," + ono::to_text(u[j]) + "\n");
    }
  }
  first_invariants_ = next_ == 0 ? invariants : first_invariants_;
  last_ = solution;
  ++next_;
}

void Snapshots::store(double time, const ono::Vector<double>& u, const ono::Invariants<double>& invariants) {
  file_->append(time, u, invariants);
  if (!is_published_ && (next_ > 0 || !std::filesystem::exists(options_.output))) {
    take_place_of_old_run(options_);
    file_->publish(options_.if_exists());
    discard_pending_options(options_);
    is_published_ = true;
  }
}

ono::SetUp Snapshots::set_up() const {
  // A gauge's record lies along its own time. Adding zero turns -0 into 0.
  const double from = options_.signal ? grid_[0] + 0 : left_;
  const double to = options_.signal ? from + (right_ - left_) / std::abs(options_.speed) : right_;
  const std::string ends = "{" + ono::to_text(from) + ", " + ono::to_text(to);
  return {
      {"domain", options_.domain == "periodic" ? "Periodic" + ends + ", " + ono::to_text(grid_.size()) + "}"
                                               : "Line" + ends + "}"},
      {"element", "ono::solve"},
      {"equation", equation_}};
}

}  // namespace solve
