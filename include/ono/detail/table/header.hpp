#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/heading.hpp>

namespace ono::detail::csv {

/// The headings of a table, from the lines above its first row. Without a header, each is empty.
class Header {
 public:
  struct Field {
    Heading heading;
    std::size_t column;  // Among the file's, of which a date and its time may take several.
  };

  Header() = default;

  Header(const std::vector<Line>& above, std::string_view row, char separator, const Cells& wanted)
      : cells_(split(row, separator, &cell_of)), is_quoted_(row.starts_with('"')), separator_(separator) {
    const auto has_wanted = [&](const Line& one) {
      const Words words = names_in(one);
      return !words.empty() && std::all_of(wanted.begin(), wanted.end(), [&](auto name) {
        return is_whole(name) ||
               std::any_of(words.begin(), words.end(), [&](auto& word) { return is_called(word, name); });
      });
    };
    const auto has_names = [&](const Line& one) {
      const Words words = names_in(one);
      return !words.empty() &&
             std::none_of(words.begin(), words.end(), [](auto& word) { return is_value(word.text); });
    };
    auto found = std::all_of(wanted.begin(), wanted.end(), is_whole)
                     ? above.rend()
                     : std::find_if(above.rbegin(), above.rend(), has_wanted);
    is_wanted = found != above.rend();
    if (!is_wanted) {
      found = std::find_if(above.rbegin(), above.rend(), has_names);
      // Loggers put a line of units, and perhaps one more, under the names.
      for (int passed = 0; passed < 2 && above.rend() - found > 1 && has_names(found[1]) &&
                           holds_units(names_in(*found), passed > 0 || found[1].comment);
           ++passed) {
        ++found;
      }
    }
    Words words(cell_of.size());
    if (found != above.rend()) {
      words = names_in(*found);
      line = *found;
      end = found->number;
      is_separated =
          separator_of(without_units(found->text)) != ' ' || found->text.find_first_of("\t\"") != npos;
      if (found != above.rbegin()) {
        add_units(words, found[-1]);
      }
    }
    give_columns(words);
  }

  /// In cells.
  std::size_t width() const { return cell_of.back() + 1; }
  std::size_t cell(std::size_t field) const { return cell_of[fields[field].column]; }

  /// The fields that the user may mean by a name in any letter case, or by a number from 1.
  std::vector<std::size_t> find(std::string_view word) const {
    std::vector<std::size_t> found;
    for (const bool in_full : {true, false}) {
      for (std::size_t j = 0; j < fields.size() && (in_full || found.empty() || !is_in_full(found[0], word));
           ++j) {
        if (in_full ? is_in_full(j, word) : !is_whole(word) && is_called(fields[j].heading, word)) {
          found.push_back(j);
        }
      }
    }
    return found;
  }

  /// The only such field.
  std::size_t only(std::string_view word) const {
    const std::vector<std::size_t> found = find(word);
    return found.size() == 1 ? found[0] : npos;
  }

  /// For a message.
  std::string list() const {
    constexpr std::size_t most = 40;
    std::string text;
    for (std::size_t j = 0; j < std::min(fields.size(), most); ++j) {
      const std::string& whole = fields[j].heading.text;
      const std::string name =
          whole.substr(0, line && end > line->number ? whole.rfind(" [") : npos);  // As its own line has it.
      text += joined(j == 0 ? "" : ", ", j + 1, name.empty() ? " with " : " ",
                     excerpt(!name.empty()             ? name
                             : cell(j) < cells_.size() ? cells_[cell(j)]
                                                       : ""));
    }
    return text;
  }

  std::vector<Field> fields;
  std::vector<std::size_t> cell_of;  // For each of the file's columns.
  std::optional<Line> line;          // That of the names.
  std::size_t end = 0;               // The number of its last line, which may be one of units.
  bool is_wanted = false;
  bool is_separated = false;  // By more than blanks, unlike a title.

 private:
  using Words = std::vector<Heading>;

  bool is_in_full(std::size_t field, std::string_view word) const {
    return is_whole(word) ? word == std::to_string(field + 1)
                          : lower_case(word) == lower_case(fields[field].heading.text);
  }

  /// Sea-Bird has a short name before a colon.
  static bool is_called(const Heading& heading, std::string_view word) {
    const std::string name = lower_case(trimmed(without_units(word)));
    return !name.empty() && (heading.name == name || heading.name.starts_with(name + ":"));
  }

  /// Units in brackets belong to the name before them. With `wide_gaps`, one blank does not part two words.
  static Words words_of(const Line& one, bool wide_gaps = false) {
    const char separator = separator_of(without_units(one.text));
    const bool by_tabs =
        separator == ' ' && one.text.find('\t') != npos && one.raw.find("\t\t") + 1 != 0 && wide_gaps;
    const bool by_blanks = separator == ' ' && one.text.find_first_of("\t\"") == npos;
    Cells cells;
    std::ptrdiff_t open = 0;
    for (const std::string_view cell : cells_of(by_tabs ? one.raw : one.text, by_tabs ? '\t' : separator)) {
      const bool goes_on =
          !cells.empty() && !cell.empty() &&
          (open > 0 ||
           (by_blanks && ((cell.find_first_of("([") == 0 && cells.back().find_first_of("([") == npos) ||
                          (wide_gaps && cell.data() == cells.back().data() + cells.back().size() + 1))));
      cells.push_back(cell);
      if (goes_on) {
        cells[cells.size() - 2] = text_over(cells, cells.size() - 2, 2);
        cells.pop_back();
      }
      open += std::count_if(cell.begin(), cell.end(), [](char c) { return c == '(' || c == '['; }) -
              std::count_if(cell.begin(), cell.end(), [](char c) { return c == ')' || c == ']'; });
      open = one.text.find('"') == npos ? open : 0;
    }
    Words words;
    std::for_each(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(filled_width(cells)),
                  [&](auto cell) { words.emplace_back(std::string(cell)); });
    return words;
  }

  /// The words of a line, if it has one for each cell or column of the row.
  Words names_in(const Line& one) const {
    const Cells plain = cells_of(one.text, separator_of(one.text));
    if (one.text.find_first_not_of("-=|:?_ \t") == npos ||
        std::all_of(plain.begin(), plain.end(), is_missing)) {
      return {};
    }
    // A row may leave out its last cells, if there is a real separator.
    const bool may_be_longer =
        !one.comment &&
        (separator_ == '\t' || (separator_ != ' ' && separator_of(without_units(one.text)) == separator_));
    const std::size_t filled = filled_width(cells_);
    for (const bool wide_gaps : {false, true}) {
      Words words = words_of(one, wide_gaps);
      const bool has_x_and_u = words.size() == 2 && words[0].name == "x" && words[1].name == "u";
      if (words.size() + 1 == filled &&
          ((is_whole(cells_[0]) && (is_quoted_ || has_x_and_u || (separator_ != ' ' && filled > 2))) ||
           (is_quoted_ && one.text.starts_with('"')) || (separator_ == '\t' && one.raw.starts_with('\t')))) {
        words.insert(words.begin(), Heading());  // R and pandas give their row names no name.
      }
      if (words.size() >= filled && (words.size() <= cell_of.size() || may_be_longer)) {
        return words;
      }
    }
    return {};
  }

  /// Without evidence either way, the second of two lines of words holds units.
  static bool holds_units(const Words& words, bool needs_evidence) {
    const auto known = std::count_if(words.begin(), words.end(), [](auto& word) { return word.is_unit; });
    const auto names = std::count_if(words.begin(), words.end(), [](const Heading& word) {
      return !word.is_unit && word.quantity != Quantity::unknown;
    });
    return needs_evidence ? known > names : known >= names;
  }

  /// The unit of a ratio is written as 1 or 1e-3, but a row has more numbers than units.
  void add_units(Words& words, const Line& below) {
    Words more = words_of(below);
    more = more.size() == words.size() ? more : words_of(below, below.text.find("\t\t") != npos);
    const auto values =
        std::count_if(more.begin(), more.end(), [](auto& word) { return is_value(word.text); });
    const auto known = std::count_if(more.begin(), more.end(),
                                     [](auto& word) { return word.is_unit && !is_value(word.text); });
    const bool fits =
        more.size() == words.size() || (more.size() < words.size() && is_separated && known > 0);
    if (fits && values < std::max<std::ptrdiff_t>(known, below.comment || names_in(below).empty() ? 0 : 1)) {
      end = below.number;
      for (std::size_t j = 0; j < more.size(); ++j) {
        const std::string_view unit = trimmed(more[j].text, "[]() ");
        words[j] = unit.empty() ? words[j] : Heading(joined(words[j].text, " [", unit, "]"));
      }
    }
  }

  /// "date time u" may stand over 1 Jun 2024 13:00 UTC 1.5, which is two cells in six columns.
  void give_columns(const Words& words) {
    while (cell_of.size() < words.size()) {
      cell_of.push_back(width());
    }
    std::size_t surplus = cell_of.size() - std::max(words.size(), width());
    for (std::size_t column = 0; column < cell_of.size(); ++column) {
      if (surplus > 0 && column > 0 && cell_of[column] == cell_of[column - 1]) {
        --surplus;
      } else {
        fields.push_back({fields.size() < words.size() ? words[fields.size()] : Heading(), column});
      }
    }
  }

  Cells cells_;  // Of the row.
  bool is_quoted_ = false;
  char separator_ = ',';
};

}  // namespace ono::detail::csv
