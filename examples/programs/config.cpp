#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "options.hpp"

namespace solve {
namespace {

std::string_view without_blanks(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r");
  return first == std::string_view::npos ? ""
                                         : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

/// What stands between quotes or brackets, or else before a comment, which needs a blank in front of it.
std::string_view value_in(std::string_view text) {
  if (text.find_first_of("\"'[") == 0) {
    const std::size_t end = text.find(text.front() == '[' ? ']' : text.front(), 1);
    require(end != std::string_view::npos, "the config file does not close " + std::string(text));
    return text.substr(1, end - 1);
  }
  return text.starts_with("# ") || text == "#"
             ? ""
             : without_blanks(text.substr(0, std::min(text.find(" #"), text.find("\t#"))));
}

}  // namespace

std::vector<std::pair<std::string, std::string>> read_config(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  require(!std::filesystem::is_directory(path), "--config " + path + " is a folder; name a file in it");
  require(file.is_open(), "--config " + path + " cannot be read");
  std::vector<std::pair<std::string, std::string>> settings;
  for (std::string line; std::getline(file, line);) {
    std::erase(line, '\0');  // What is left of plain text in UTF-16.
    for (const std::string_view mark : {"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"}) {
      line.erase(0, line.starts_with(mark) ? mark.size() : 0);
    }
    const std::string_view text = without_blanks(line);
    if (text.empty() || text.find_first_of("#;") == 0 || text == "[default]") {
      continue;
    }
    const std::size_t sign = text.substr(0, text.find(" #")).find('=');
    std::string name(value_in(text.substr(0, sign)));
    std::replace(name.begin(), name.end(), '_', '-');
    settings.emplace_back(
        name, sign == std::string_view::npos ? "true" : value_in(without_blanks(text.substr(sign + 1))));
  }
  return settings;
}

}  // namespace solve
