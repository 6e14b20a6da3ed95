#pragma once

#include <filesystem>
#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/files.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/storage/description.hpp>

namespace ono::detail {

/// The scheme's settings and the caller's own.
inline SetUp with_settings(SetUp set_up, const SetUp& more) {
  for (const auto& setting : more) {
    require(set_up.insert(setting).second, "the setting `", setting.first,
            "` is one that the library records itself; choose another name");
  }
  return set_up;
}

/// The descriptions of a scheme's policies with their default values, where it has them.
template <class S>
SetUp defaults_of() {
  if constexpr (requires { S::detail_defaults(); }) {
    return S::detail_defaults();
  } else {
    return {};
  }
}

/// Refuses a file that another set-up wrote. The FFT and the threads affect only rounding, and may differ.
/// The policies are compared by their values, and the caller's settings letter by letter.
inline void require_same_set_up(const std::filesystem::path& path, const SetUp& recorded,
                                const SetUp& policies, const SetUp& settings, const SetUp& defaults = {}) {
  const SetUp present = with_settings(policies, settings);
  for (const SetUp* side : {&present, &recorded}) {
    for (const auto& setting : *side) {
      const std::string& name = setting.first;
      const auto value_in = [&name](const SetUp& set_up) {
        return set_up.contains(name) ? set_up.at(name) : "not set";
      };
      const bool same = policies.contains(name)
                            ? same_values(value_in(recorded), value_in(present), value_in(defaults))
                            : value_in(recorded) == value_in(present);
      if (name != "fft" && name != "threads" && !same) {
        fail_on_file(path, "comes from a different set-up: its ", name, " is ", value_in(recorded),
                     ", but this run's is ", value_in(present));
      }
    }
  }
}

}  // namespace ono::detail
