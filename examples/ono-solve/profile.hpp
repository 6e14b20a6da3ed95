#pragma once

#include <string>
#include <vector>

#include "any_scheme.hpp"
#include "options.hpp"

namespace solve {

/// The initial condition, and the interval on which it is to be solved.
struct Profile {
  Function u;
  double left = 0;
  double right = 0;
  std::vector<double> breaks{};
  ono::Index samples = 0;  // How many, if it comes from a file.
  std::string checksum{};  // Of those samples.
};

Profile make_profile(const Options& options);

/// The domain that the options name, over the interval.
ono::AnyDomain<double> make_domain(const Options& options, double left, double right, ono::Index resolution);

}  // namespace solve
