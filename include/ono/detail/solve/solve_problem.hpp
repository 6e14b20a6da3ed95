#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <ono/detail/solve/answer.hpp>
#include <ono/detail/solve/declarations.hpp>

namespace ono::detail {

ONO_DETAIL_ENTRY Solution solve_problem(const Problem& problem) {
  Scheduler run(problem, problem.options.max_work);
  std::vector<Profile> profiles;
  try {
    while (!run.is_done()) {
      if (std::optional<Profile> profile = run.advance()) {
        profiles.push_back(std::move(*profile));
      }
    }
  } catch (const Refused& refused) {
    refuse_accuracy(run, refused, std::move(profiles), Keep::all);
  }
  return solution_of(run, std::move(profiles));
}

}  // namespace ono::detail
