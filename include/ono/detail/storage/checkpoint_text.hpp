#pragma once

#include <cerrno>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <locale>
#include <span>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <boost/crc.hpp>

#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/base/files.hpp>
#include <ono/detail/base/read_number.hpp>

// The text of a checkpoint, which docs/formats.dox describes.
namespace ono::detail {

/// Its first line. All earlier versions can be read too.
struct CheckpointFormat {
  std::string_view title;
  int version;
  const char* of_what;
};

inline constexpr CheckpointFormat scheme_format{"ono checkpoint ", 2, "ono"};
inline constexpr CheckpointFormat evolution_format{"ono evolution ", 1, "an ono::Evolution"};

inline std::uint32_t checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return static_cast<std::uint32_t>(crc.checksum());
}

inline std::string last_line_for(std::string_view text) {
  return "crc32 " + to_text(checksum(text)) + "\n";
}

/// Takes a writer or a reader through what both formats start with.
template <class State, class Archive>
void visit_solution(State& state, Archive& archive) {
  auto& memory = state.detail_memory;
  auto& plan = memory.plan;
  archive.numbers("basis", memory.layout.basis);
  archive.numbers("time", state.time);
  archive.numbers("plan", plan.start, plan.until, plan.max_step, plan.tolerance, plan.reached, plan.steps,
                  plan.done);
  archive.numbers("proposed_step", memory.proposed_step);
  archive.numbers("wave_speed", memory.wave_speed);
  archive.list("coefficients", state.coefficients);
}

/// The same for what follows in format 2.
template <class Notes, class Archive>
void visit_past(Notes& memory, Archive& archive) {
  auto& errors = memory.errors;
  auto& latest = errors.latest;
  archive.numbers("shortened_step", memory.shortened_step);
  archive.numbers("budget", memory.plan.spent, memory.plan.expected_norm);
  archive.numbers("resolution", memory.resolution.stage, memory.resolution.until,
                  memory.resolution.mean_step);
  archive.numbers("errors", errors.norm, errors.elapsed, errors.steps, errors.amplitude_error,
                  errors.phase_error, errors.missed);
  archive.list("errors_lasting", errors.secular);
  archive.list("errors_passing", errors.oscillatory);
  archive.numbers("estimate", errors.latest_length, errors.since_estimate, errors.pending, latest.norm,
                  latest.amplitude_error, latest.phase_per_step);
  archive.list("estimate_size", latest.size);
  archive.list("estimate_waves", latest.waves);
  archive.list("estimate_lasting", latest.secular);
  archive.list("estimate_passing", latest.oscillatory);
  archive.named_lists("stepper_numbers", memory.stepper.numbers);
  archive.named_lists("stepper_vectors", memory.stepper.vectors);
}

/// The stepper's memory of format 1 becomes lists of the same names.
template <class Real, class Reader>
void read_past_of_format_one(StepperMemory<Real>& memory, Reader& reader) {
  reader.numbers("history_recorded", *memory.numbers.open("history_recorded", 1));
  reader.list("history_times", memory.numbers.lists["history_times"]);
  reader.list("history_forcing", memory.vectors.lists["history_forcing"]);
}

class CheckpointWriter {
 public:
  static constexpr bool reads = false;

  explicit CheckpointWriter(const SetUp& set_up, const CheckpointFormat& format = scheme_format) {
    text_.imbue(std::locale::classic());
    text_ << format.title << format.version << '\n';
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

  /// The same for an entry whose length is known only at run time. Whole numbers are written in full.
  void row(const char* name, std::span<const double> values) {
    text_ << name;
    for (const double value : values) {
      text_ << ' '
            << (value == std::floor(value) && std::abs(value) < 1e15 ? to_text(std::llround(value))
                                                                     : to_text(value));
    }
    text_ << '\n';
  }

  template <class List>
  void list(const char* name, const List& values) {
    numbers(name, values.size());
    for (const auto& value : values) {
      text_ << to_text(value) << '\n';
    }
  }

  template <class T>
  void named_lists(const char* name, const NamedLists<T>& named) {
    numbers(name, named.lists.size());
    for (const auto& [key, values] : named.lists) {
      list(key.c_str(), values);
    }
  }

  std::string finished() const {
    const std::string text = text_.str();
    return text + last_line_for(text);
  }

 private:
  std::ostringstream text_;
};

/// The text of a checkpoint, provided that it is whole.
inline std::string checked_text(const std::filesystem::path& path, const CheckpointFormat& format) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    fail_on_file(path, "cannot be read: ", std::generic_category().message(errno));
  }
  std::string title(format.title.size(), '\0');
  title.resize(static_cast<std::size_t>(file.read(title.data(), std::ssize(title)).gcount()));
  if (!format.title.starts_with(title)) {
    fail_on_file(path, "is not a checkpoint of ", format.of_what);
  }
  std::ostringstream rest;
  rest << file.rdbuf();
  std::string text = title + rest.str();
  const std::string_view checked = std::string_view(text).substr(0, text.rfind("\ncrc32 ") + 1);
  if (checked.empty() || text.substr(checked.size()) != last_line_for(checked)) {
    fail_on_file(path, "the checkpoint is truncated or damaged: its checksum does not match");
  }
  return text;
}

class CheckpointReader {
 public:
  static constexpr bool reads = true;

  /// Refuses a file that is not whole, or of an unknown format.
  explicit CheckpointReader(std::filesystem::path path, const CheckpointFormat& format = scheme_format)
      : path_(std::move(path)) {
    const std::string text = checked_text(path_, format);
    const std::size_t end = text.find('\n');
    const std::string version = text.substr(format.title.size(), end - format.title.size());
    if (version != "1" && version != to_text(format.version)) {
      fail_on_file(path_, "the checkpoint has the format ", version, ", but this release of ono reads only ",
                   format.version > 1 ? "1 and " : "", format.version, "; upgrade ono");
    }
    format_one_ = version == "1";
    size_ = text.size();
    text_.str(text.substr(end));
    text_.imbue(std::locale::classic());
  }

  bool has_format_one() const { return format_one_; }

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
    (take(values), ...);
    require_intact(word == name, name);
  }

  void row(const char* name, std::span<double> values) {
    numbers(name);
    std::for_each(values.begin(), values.end(), [this](double& value) { take(value); });
    require_intact(true, name);
  }

  template <class List>
  void list(const char* name, List& values) {
    items(name, count(name), values);
  }

  template <class T>
  void named_lists(const char* name, NamedLists<T>& named) {
    for (std::size_t left = count(name); left > 0; --left) {
      std::string key;
      std::size_t size = 0;
      text_ >> key >> size;
      require_intact(size <= size_, name);
      items(name, size, named.lists[key]);
    }
  }

  void require_intact(bool condition, const char* entry) const {
    if (!condition || text_.fail()) {
      fail_on_file(path_, "the checkpoint is damaged at its entry `", entry, "`");
    }
  }

 private:
  /// Some standard libraries refuse the tiniest numbers.
  template <class Number>
  void take(Number& value) {
    if constexpr (std::floating_point<Number>) {
      std::string word;
      text_ >> word;
      const auto number = read_number<Number>(word);
      value = number.value_or(0);
      text_.setstate(number ? std::ios::goodbit : std::ios::failbit);
    } else {
      text_ >> value;
    }
  }

  template <class List>
  void items(const char* name, std::size_t size, List& values) {
    values.resize(static_cast<Index>(size));
    for (auto& value : values) {
      take(value);
    }
    require_intact(true, name);
  }

  std::size_t count(const char* name) {
    std::size_t count = 0;
    numbers(name, count);
    require_intact(count <= size_, name);
    return count;
  }

  std::filesystem::path path_;
  bool format_one_ = false;
  std::size_t size_ = 0;
  std::istringstream text_;
};

}  // namespace ono::detail
