#pragma once

#include <memory>
#include <optional>

#include "any_scheme.hpp"
#include "options.hpp"
#include "profile.hpp"

namespace solve {

/// A run on a named scheme that is ready to start, with all that the options left open decided.
struct Problem {
  std::unique_ptr<AnyScheme> scheme;
  ono::State initial;
  std::optional<double> tolerance;  // For the whole run.
  ono::SetUp settings;              // What the files record beside the scheme's own set-up.
};

Problem make_problem(const Options& options, const Profile& profile);

}  // namespace solve
