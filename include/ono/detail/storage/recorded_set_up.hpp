#pragma once

#include <filesystem>
#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/storage/files.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail {

/// The scheme's settings and the caller's own.
inline SetUp with_settings(SetUp set_up, const SetUp& more) {
  for (const auto& setting : more) {
    require(set_up.insert(setting).second, "the setting `", setting.first,
            "` is one that the library records itself; choose another name");
  }
  return set_up;
}

/// Refuses a file that another set-up wrote. The FFT and the threads affect only rounding, and may differ.
inline void require_same_set_up(const std::filesystem::path& path, const SetUp& recorded,
                                const SetUp& present) {
  for (const SetUp* settings : {&present, &recorded}) {
    for (const auto& setting : *settings) {
      const std::string& name = setting.first;
      const auto value_in = [&name](const SetUp& set_up) {
        return set_up.contains(name) ? set_up.at(name) : "not set";
      };
      if (name != "fft" && name != "threads" && value_in(recorded) != value_in(present)) {
        fail_on_file(path, "comes from a different set-up: its ", name, " is ", value_in(recorded),
                     ", but this run's is ", value_in(present));
      }
    }
  }
}

}  // namespace ono::detail
