#pragma once

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>

#include <ono/core/set_up.hpp>
#include <ono/detail/storage/checkpoint_text.hpp>
#include <ono/detail/storage/files.hpp>
#include <ono/detail/storage/recorded_set_up.hpp>
#include <ono/io/file_draft.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {
namespace detail {

/// All of a checkpoint after its first line, provided that it is whole and of a known version.
inline std::string checkpoint_body(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    fail_on_file(path, "cannot be read: ", std::generic_category().message(errno));
  }
  std::string title(checkpoint_title.size(), '\0');
  title.resize(static_cast<std::size_t>(file.read(title.data(), std::ssize(title)).gcount()));
  if (!checkpoint_title.starts_with(title)) {
    fail_on_file(path, "is not a checkpoint of ono");
  }
  std::ostringstream rest;
  rest << file.rdbuf();
  const std::string text = title + rest.str();
  const std::string_view checked = std::string_view(text).substr(0, text.rfind("\ncrc32 ") + 1);
  if (checked.empty() || text.substr(checked.size()) != last_line_for(checked)) {
    fail_on_file(path, "the checkpoint is truncated or damaged: its checksum does not match");
  }
  const std::string version = text.substr(title.size(), text.find('\n') - title.size());
  if (version != to_text(checkpoint_version)) {
    fail_on_file(path, "the checkpoint has the format ", version, ", but this release of ono reads only ",
                 checkpoint_version, "; upgrade ono");
  }
  return text.substr(text.find('\n'));
}

}  // namespace detail

/// Saves all that a run needs to continue bit for bit, with the scheme's set-up and any `settings` of your
/// own. An earlier file is replaced at a stroke, so a crash or a full disk leaves it as it was.
///
/// Throws `std::runtime_error` if the file cannot be written.
template <Scheme S>
void save_checkpoint(const std::filesystem::path& path, const S& scheme, const typename S::State& state,
                     const SetUp& settings = {}) {
  scheme.sample(state);  // Refuses a state that is not this scheme's, or not finite.
  detail::CheckpointWriter writer(detail::with_settings(scheme.set_up(), settings));
  detail::visit_state(state, writer);
  const FileDraft draft(path);
  draft.append(writer.finished());
  draft.publish();
}

/// The state that `save_checkpoint` saved.
///
/// Throws `std::runtime_error` if the file is unreadable or damaged, or if the scheme or the `settings`
/// differ.
template <Scheme S>
typename S::State load_checkpoint(const std::filesystem::path& path, const S& scheme,
                                  const SetUp& settings = {}) {
  detail::CheckpointReader reader(path, detail::checkpoint_body(path));
  detail::require_same_set_up(path, reader.set_up(), detail::with_settings(scheme.set_up(), settings));
  const auto zero = scheme.project([](const typename S::Real&) { return typename S::Real(0); });
  auto state = zero;
  detail::visit_state(state, reader);
  if (state.detail_memory.layout != zero.detail_memory.layout) {
    detail::fail_on_file(path, "comes from a different set-up: its element has other shape functions");
  }
  reader.require_intact(state.coefficients.size() == zero.coefficients.size(), "coefficients");
  reader.require_intact(state.detail_memory.history.recorded >= 0, "history_recorded");
  return state;
}

}  // namespace ono
