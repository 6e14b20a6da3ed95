#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include <ono/io/parse_number.hpp>

namespace solve {

/// The number in the text that was given for an option.
inline double number_for(const std::string& option, const std::string& text) {
  const std::optional<double> number = ono::parse_number(text);
  if (!number) {
    throw std::invalid_argument(option + ": " + text + " is not a finite number; see --help");
  }
  return *number;
}

}  // namespace solve
