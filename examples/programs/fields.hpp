#pragma once

#include <ono/sea/prediction.hpp>

#include "options.hpp"

namespace solve {

/// Writes the file that --fields names.
void write_fields(const Options& options, const ono::Labels& labels, const ono::Prediction& prediction,
                  const ono::Vector<double>& times);

}  // namespace solve
