#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include <ono/detail/base/read_number.hpp>

namespace ono::detail {

/// The values in a policy's description, `Name{.field = value, …}`. Fields without a name go by their place.
struct Description {
  explicit Description(std::string text) {
    std::erase(text, ' ');
    const std::size_t open = text.ends_with('}') ? text.find('{') : std::string::npos;
    name = text.substr(0, open);
    int depth = 0;
    for (std::size_t start = open + 1, at = start; open != std::string::npos && at < text.size(); ++at) {
      depth += text[at] == '{' ? 1 : 0;
      depth -= text[at] == '}' ? 1 : 0;
      if ((depth == 0 && text[at] == ',') || at + 1 == text.size()) {
        add(std::string_view(text).substr(start, at - start));
        start = at + 1;
      }
    }
  }

  std::string name;
  std::map<std::string, std::string> fields;

 private:
  void add(std::string_view field) {
    const std::size_t sign = field.find('=');
    if (sign != std::string_view::npos) {
      const std::size_t first = field.starts_with('.') ? 1 : 0;
      fields[std::string(field.substr(first, sign - first))] += field.substr(sign + 1);
    } else if (!field.empty()) {
      fields.emplace(std::to_string(fields.size()), field);
    }
  }
};

/// Whether two texts are the same, or spell the same number. Beyond the digits of a `double` only the first
/// will do.
inline bool same_value(const std::string& a, const std::string& b) {
  constexpr std::size_t longest = 25;
  const auto number = std::max(a.size(), b.size()) <= longest ? read_number<double>(a) : std::nullopt;
  return a == b || (number && number == read_number<double>(b));
}

/// Whether a recorded policy is the present one. It may lack a field that the policy has gained since, as
/// long as that has its default value, or the policy has no defaults.
inline bool same_values(const std::string& recorded, const std::string& present,
                        const std::string& defaults) {
  const Description before(recorded);
  const Description now(present);
  const Description usual(defaults);
  const auto agrees = [&](const auto& field) {
    const Description& source = before.fields.contains(field.first) ? before : usual;
    return !source.fields.contains(field.first) || same_value(source.fields.at(field.first), field.second);
  };
  const auto remains = [&](const auto& field) { return now.fields.contains(field.first); };
  return before.name == now.name && std::all_of(now.fields.begin(), now.fields.end(), agrees) &&
         std::all_of(before.fields.begin(), before.fields.end(), remains);
}

}  // namespace ono::detail
