#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// Writes or reads the state of a run, entry by entry, so that one function does both. The names of the
/// entries are stored, and must not change.
class Archive {
 public:
  virtual ~Archive() = default;
  virtual bool reads() const = 0;
  virtual void list(const char* name, Vector<double>& values) = 0;

  /// Refuses a file whose entry has failed this check.
  virtual void require_intact(bool condition, const char* entry) const = 0;

  template <class... Numbers>
  void numbers(const char* name, Numbers&... values) {
    std::array all{static_cast<double>(values)...};
    entry(name, all);
    std::size_t next = 0;
    (take(name, all[next++], values), ...);
  }

 private:
  virtual void entry(const char* name, std::span<double> values) = 0;

  template <class Number>
  void take(const char* name, double value, Number& number) const {
    require_intact(std::floating_point<Number> ||
                       std::abs(value) < static_cast<double>(std::numeric_limits<Number>::max()),
                   name);
    number = static_cast<Number>(value);
  }
};

}  // namespace ono::detail
