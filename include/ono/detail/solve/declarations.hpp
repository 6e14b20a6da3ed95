#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include <ono/detail/problem/problem.hpp>
#include <ono/solve/solution.hpp>

#ifdef ONO_SEPARATE_COMPILATION
#define ONO_DETAIL_ENTRY
#else
#define ONO_DETAIL_ENTRY inline
#endif

// The two ways into the passes. Neither is a template, so a program can compile them once.
namespace ono::detail {

ONO_DETAIL_ENTRY Solution solve_problem(const Problem& problem);

/// See `Evolution`.
class Run {
 public:
  virtual ~Run() = default;
  virtual bool is_done() const = 0;
  virtual std::optional<Solution> advance() = 0;
  virtual void skip_to(double time) = 0;
  virtual double time() const = 0;
  virtual double progress() const = 0;
  virtual double tolerance() const = 0;
  virtual double expected_spacing() const = 0;
  virtual void save(const std::filesystem::path& path, const SetUp& settings) = 0;
  virtual void load(const std::filesystem::path& path, const SetUp& settings) = 0;
};

ONO_DETAIL_ENTRY std::unique_ptr<Run> start_run(const Problem& problem);

}  // namespace ono::detail
