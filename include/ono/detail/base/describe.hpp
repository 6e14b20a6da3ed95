#pragma once

#include <initializer_list>
#include <string>
#include <utility>

#include <ono/core/set_up.hpp>

namespace ono::detail {

/// A policy as C++ would spell it: `Name{.field = value, …}`.
inline std::string describe(std::string name, std::initializer_list<std::pair<const char*, double>> fields) {
  const char* separator = "{.";
  for (const auto& [field, value] : fields) {
    name.append(std::exchange(separator, ", .")).append(field).append(" = ").append(to_text(value));
  }
  return name + "}";
}

}  // namespace ono::detail
