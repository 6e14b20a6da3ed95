#pragma once

#include <filesystem>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/files.hpp>
#include <ono/detail/storage/checkpoint_text.hpp>
#include <ono/detail/storage/recorded_set_up.hpp>
#include <ono/detail/time/error_ledger.hpp>
#include <ono/detail/time/fingerprint.hpp>
#include <ono/io/file_draft.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// Saves all that a run needs to continue bit for bit, with the scheme's set-up and any `settings` of your
/// own. An earlier file is replaced at a stroke, so a crash or a full disk leaves it as it was.
///
/// Throws `std::runtime_error` if the file cannot be written.
template <Scheme S>
void save_checkpoint(const std::filesystem::path& path, const S& scheme, const typename S::State& state,
                     const SetUp& settings = {}) {
  scheme.sample(state);  // Refuses a state that is not this scheme's, or not finite.
  detail::CheckpointWriter writer(detail::with_settings(scheme.set_up(), settings));
  auto saved = state;
  if (!detail::is_unedited(saved)) {
    detail::forget_the_past(saved);
  }
  detail::visit_solution(saved, writer);
  detail::visit_past(saved.detail_memory, writer);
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
  detail::CheckpointReader reader(path);
  detail::require_same_set_up(path, reader.set_up(), scheme.set_up(), settings, detail::defaults_of<S>());
  const auto zero = scheme.project([](const typename S::Real&) { return typename S::Real(0); });
  auto state = zero;
  detail::visit_solution(state, reader);
  if (reader.has_format_one()) {
    detail::read_past_of_format_one(state.detail_memory.stepper, reader);
  } else {
    detail::visit_past(state.detail_memory, reader);
  }
  if (state.detail_memory.layout != zero.detail_memory.layout) {
    detail::fail_on_file(path, "comes from a different set-up: its element has other shape functions");
  }
  reader.require_intact(state.coefficients.size() == zero.coefficients.size(), "coefficients");
  reader.require_intact(detail::is_consistent(state.detail_memory.errors), "errors");
  detail::take_fingerprint(state);
  return state;
}

}  // namespace ono
