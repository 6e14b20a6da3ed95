#pragma once

#include <string>
#include <vector>

#include <ono/io/samples.hpp>

#include "equation.hpp"
#include "options.hpp"

namespace solve {

/// The equation, the initial condition, and the interval on which it is to be solved.
struct Profile {
  Physics physics;
  Function u{};
  double left = 0;
  double right = 0;
  std::vector<double> breaks{};
  ono::Samples samples{};  // If it comes from a file: one period of them, or else decayed at both ends.
  bool decayed = false;    // Which of the two, or neither if they only cover a truncated line.
  ono::Labels labels{};    // With the date at t = 0, for a signal.
  ono::SetUp settings{};   // What the files record of all this.
};

Profile make_profile(const Options& options);

/// Fills in a profile from the file that the options name.
void measure(const Options& options, Profile& profile);

/// Only reads that file, and sets the units of time if it has dates.
ono::Samples samples_in_table(const Options& options, Profile& profile);

/// Prints that file as it is read.
void show_samples(const Options& options);

/// The domain that the options name, over the interval.
ono::AnyDomain<double> make_domain(const Options& options, double left, double right, ono::Index resolution);

std::string checksum_of(const ono::Samples& samples);

}  // namespace solve
