#include "pending.hpp"

#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <string>

#include <ono/io/file_draft.hpp>

namespace solve {
namespace {

constexpr const char* first_line = "ono options 1";

std::string path_beside(const std::string& output) {
  return output + ".options";
}

}  // namespace

void save_pending_options(const Options& options) {
  if (!options.writes_netcdf() || options.stored) {
    return;
  }
  std::ostringstream text;
  text << first_line << '\n';
  for (const auto& [name, value] : options.given) {
    text << name << ' ' << std::quoted(value) << '\n';
  }
  const ono::FileDraft draft(path_beside(options.output));
  draft.append(text.str() + "end\n");
  draft.publish();
}

ono::SetUp pending_options(const std::string& output) {
  const std::string path = path_beside(output);
  if (!std::filesystem::exists(path)) {
    return {};
  }
  std::ifstream file(path, std::ios::binary);
  std::string line;
  std::getline(file, line);
  require(line == first_line,
          path + (line.starts_with("ono options ") ? " is of a later format; upgrade ono"
                                                   : " does not hold the options of a run; move it away"));
  ono::SetUp options;
  std::string name;
  while (file >> name && name != "end" && file >> std::quoted(options[name])) {
  }
  require(name == "end", path + " is damaged; delete it, and give the options again");
  // Without --force, a run ends this file as it makes its own. It may have been killed between the two.
  return options.contains("force") || !std::filesystem::exists(output) ? options : ono::SetUp();
}

void discard_pending_options(const Options& options) {
  std::error_code ignored;
  if (options.writes_netcdf() && !options.stored) {
    std::filesystem::remove(path_beside(options.output), ignored);
  }
}

}  // namespace solve
