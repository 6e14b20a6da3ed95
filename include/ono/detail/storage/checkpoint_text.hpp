#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <iomanip>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>

#include <boost/crc.hpp>

#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/storage/files.hpp>

// The text of a checkpoint, which docs/files.md describes.
namespace ono::detail {

inline constexpr std::string_view checkpoint_title = "ono checkpoint ";
inline constexpr int checkpoint_version = 1;

inline std::uint32_t checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return static_cast<std::uint32_t>(crc.checksum());
}

inline std::string last_line_for(std::string_view text) {
  return "crc32 " + to_text(checksum(text)) + "\n";
}

/// Takes a writer or a reader through all that a state holds.
template <class State, class Archive>
void visit_state(State& state, Archive& archive) {
  auto& memory = state.detail_memory;
  auto& plan = memory.plan;
  archive.numbers("basis", memory.layout.basis);
  archive.numbers("time", state.time);
  archive.numbers("plan", plan.start, plan.until, plan.max_step, plan.tolerance, plan.reached, plan.steps,
                  plan.done);
  archive.numbers("proposed_step", memory.proposed_step);
  archive.numbers("wave_speed", memory.wave_speed);
  archive.list("coefficients", state.coefficients);
  archive.numbers("history_recorded", memory.history.recorded);
  archive.list("history_times", memory.history.times);
  archive.list("history_forcing", memory.history.forcing);
}

class CheckpointWriter {
 public:
  explicit CheckpointWriter(const SetUp& set_up) {
    text_.imbue(std::locale::classic());
    text_ << checkpoint_title << checkpoint_version << '\n';
    numbers("settings", set_up.size());
    for (const auto& [name, value] : set_up) {
      text_ << std::quoted(name) << ' ' << std::quoted(value) << '\n';
    }
  }

  template <class... Numbers>
  void numbers(const char* name, const Numbers&... values) {
    text_ << name;
    ((text_ << ' ' << to_text(values)), ...);
    text_ << '\n';
  }

  template <class List>
  void list(const char* name, const List& values) {
    numbers(name, values.size());
    for (const auto& value : values) {
      text_ << to_text(value) << '\n';
    }
  }

  std::string finished() const {
    const std::string text = text_.str();
    return text + last_line_for(text);
  }

 private:
  std::ostringstream text_;
};

class CheckpointReader {
 public:
  /// `text` is all that follows the title. Its checksum has been verified.
  CheckpointReader(std::filesystem::path path, const std::string& text)
      : path_(std::move(path)), size_(text.size()), text_(text) {
    text_.imbue(std::locale::classic());
  }

  SetUp set_up() {
    SetUp settings;
    for (std::size_t left = count("settings"); left > 0; --left) {
      std::string name;
      text_ >> std::quoted(name);
      text_ >> std::quoted(settings[name]);
    }
    return settings;
  }

  template <class... Numbers>
  void numbers(const char* name, Numbers&... values) {
    std::string word;
    text_ >> word;
    (text_ >> ... >> values);
    require_intact(word == name, name);
  }

  template <class List>
  void list(const char* name, List& values) {
    values.resize(static_cast<decltype(values.size())>(count(name)));
    for (auto& value : values) {
      text_ >> value;
    }
    require_intact(true, name);
  }

  void require_intact(bool condition, const char* entry) const {
    if (!condition || text_.fail()) {
      fail_on_file(path_, "the checkpoint is damaged at its entry `", entry, "`");
    }
  }

 private:
  std::size_t count(const char* name) {
    std::size_t count = 0;
    numbers(name, count);
    require_intact(count <= size_, name);
    return count;
  }

  std::filesystem::path path_;
  std::size_t size_;
  std::istringstream text_;
};

}  // namespace ono::detail
