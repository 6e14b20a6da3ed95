#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ono/io/read_columns.hpp>

// What the name of a column says of it.
namespace ono::detail::sea {

/// The name in lower case, with a blank before and after each word.
inline std::string words_in(const TableColumn& column) {
  std::string words = " " + lower_case(column.name) + " ";
  std::replace_if(
      words.begin(), words.end(),
      [](char c) { return std::string_view("()[]{}:,;_-/.=").find(c) != csv::npos; }, ' ');
  return words;
}

/// A pattern that starts or ends with a blank matches only the start or the end of a word.
inline bool mentions(const TableColumn& column, std::initializer_list<std::string_view> patterns) {
  const std::string words = words_in(column);
  return std::any_of(patterns.begin(), patterns.end(),
                     [&](auto pattern) { return words.find(pattern) != csv::npos; });
}

/// The columns of a table, to pick from.
class ColumnPicker {
 public:
  /// `choice` is the user's "A,B", by name or by number from 1, or is empty.
  ColumnPicker(std::vector<TableColumn> columns, std::string_view choice, std::string_view file)
      : all(std::move(columns)), file_(file) {
    const csv::Cells wanted = csv::cells_of(choice, ',');
    require(choice.empty() || wanted.size() == 2, "--columns is ", csv::excerpt(choice),
            ", but must be two names or numbers with a comma between them");
    for (std::size_t j = 0; !choice.empty() && j < 2; ++j) {
      chosen.at(j) = by_choice(wanted[j]);
    }
  }

  /// The first with numbers in it that mentions one of these, and none of those.
  const TableColumn* find(std::initializer_list<std::string_view> patterns,
                          std::initializer_list<std::string_view> others = {}) const {
    const auto found = std::find_if(all.begin(), all.end(), [&](const TableColumn& column) {
      return mentions(column, patterns) && !mentions(column, others) &&
             !mentions(column, {" flag", " qc "}) && has_numbers(column);
    });
    return found == all.end() ? nullptr : &*found;
  }

  /// If just two have numbers, those fill the places that are still open.
  void fill_by_place(const TableColumn*& first, const TableColumn*& second) const {
    std::vector<const TableColumn*> filled;
    for (const TableColumn& column : all) {
      if (has_numbers(column)) {
        filled.push_back(&column);
      }
    }
    if (filled.size() == 2) {
      first = first != nullptr ? first : filled[second == filled[0] ? 1 : 0];
      second = second != nullptr ? second : filled[first == filled[1] ? 0 : 1];
    }
  }

  std::string name_of(const TableColumn& column) const {
    return column.name.empty() ? joined("column ", &column - all.data() + 1) : csv::excerpt(column.name);
  }

  [[noreturn]] void refuse_without(const std::string& wanted) const {
    std::string list;
    for (const TableColumn& column : all) {
      list += joined(list.empty() ? "" : ", ", &column - all.data() + 1,
                     column.name.empty() ? "" : " " + csv::excerpt(column.name));
    }
    throw NoColumnError(message(file_, ": no column is named as ", wanted, "; they are ", list,
                                ". Choose two with --columns"));
  }

  std::vector<TableColumn> all;
  std::array<const TableColumn*, 2> chosen{};

 private:
  static bool has_numbers(const TableColumn& column) {
    return std::any_of(column.values.begin(), column.values.end(), is_finite<double>);
  }

  const TableColumn* by_choice(std::string_view word) const {
    const std::string lower = lower_case(word);
    for (const TableColumn& column : all) {
      const std::string name = lower_case(column.name);
      if (lower == std::to_string(&column - all.data() + 1) || lower == name ||
          lower == csv::trimmed(name.substr(0, name.find_first_of(":([")))) {
        return &column;
      }
    }
    refuse_without(csv::excerpt(word));
  }

  std::string file_;
};

struct Unit {
  std::initializer_list<std::string_view> patterns;
  double size;
};

/// The size of the unit that a column names, or else 1. A remark says which it has found.
inline double unit_of(const TableColumn& column, std::initializer_list<Unit> units, const char* base,
                      std::vector<std::string>& assumed) {
  for (const auto& [patterns, size] : units) {
    if (mentions(column, patterns)) {
      assumed.push_back(joined("the unit of ", csv::excerpt(column.name), " is ", size, " ", base));
      return size;
    }
  }
  return 1;
}

inline double metres_in(const TableColumn& column, std::vector<std::string>& assumed) {
  return unit_of(column,
                 {{{" km ", "kilomet"}, 1000},
                  {{" cm ", "centimet"}, 0.01},
                  {{" mm ", "millimet"}, 0.001},
                  {{" ft ", " feet "}, 0.3048},
                  {{" fathom"}, 1.8288},
                  {{" nm ", " nmi ", "nautical"}, 1852},
                  {{" mi ", " mile"}, 1609.344}},
                 "m", assumed);
}

inline double seconds_in(const TableColumn& column, std::vector<std::string>& assumed) {
  return unit_of(column,
                 {{{" ms ", "millisec"}, 0.001},
                  {{" min ", " mins ", " minute"}, 60},
                  {{" h ", " hr ", " hrs ", " hour"}, 3600},
                  {{" d ", " day", "yearday", " doy "}, 86400}},
                 "s", assumed);
}

inline void add_assumptions(Reading& reading, const std::vector<std::string>& phrases) {
  for (const std::string& phrase : phrases) {
    reading.assumed += (reading.assumed.empty() ? "" : "; ") + phrase;
  }
}

}  // namespace ono::detail::sea
