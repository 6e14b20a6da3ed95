#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include <ono/sea.hpp>

#include "tests/sea/shelf_reference.hpp"

namespace support {

inline const auto lamb_yan = [](double depth) { return 9.81 * 3.3955 / 50000 * std::exp(-depth / 50); };

inline auto has(const std::string& text) {
  return testing::Contains(testing::HasSubstr(text));
}

inline auto is_refused(const std::string& text) {
  return testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(text));
}

}  // namespace support
