#pragma once

#include <optional>
#include <string_view>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/table/decode.hpp>
#include <ono/detail/table/number.hpp>

namespace ono {

/// The finite number that the whole text spells, read like a cell of a table of samples and in every locale:
/// `1.5`, `1,5`, `15e-1` and `1.5D0` are the same. There is none for `1,500`, which could mean two things.
inline std::optional<double> parse_number(std::string_view text) {
  const auto number = detail::csv::number_in(detail::csv::with_plain_characters(text));
  if (!number || !detail::is_finite(number->value) || (number->doubtful && number->mark == ',')) {
    return std::nullopt;
  }
  return number->value;
}

}  // namespace ono
