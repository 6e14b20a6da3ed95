#pragma once

#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include <ono/detail/base/files.hpp>

namespace ono {

/// A file that is made beside its target, and takes the target's place only once it is whole. So a
/// crash or a full disk leaves the target as it was. Failures throw `std::runtime_error`.
class FileDraft {
 public:
  /// The draft is `NAME.ono-draft`. Unless it is published, it is removed again.
  explicit FileDraft(std::filesystem::path target) : target_(std::move(target)), path_(target_) {
    path_ += ".ono-draft";
    std::error_code error;
    if (std::filesystem::exists(target_, error) && !std::filesystem::is_regular_file(target_, error)) {
      detail::fail_on_file(target_, "cannot be written: it is not a regular file");
    }
    discard();
  }

  ~FileDraft() { discard(); }
  FileDraft(const FileDraft&) = delete;
  FileDraft& operator=(const FileDraft&) = delete;

  /// Where the draft is, for a library that opens files itself.
  const std::filesystem::path& path() const { return path_; }

  /// Adds bytes, and waits until they are on the disk. Adding none tests whether the place can be written.
  void append(std::string_view bytes) const { detail::write_through(path_, detail::at_end, bytes, target_); }

  /// Puts the draft in the place of the target.
  void publish() const {
    std::error_code error;
    std::filesystem::rename(path_, target_, error);
    if (error) {
      detail::fail_on_file(target_, "cannot be written: ", error.message());
    }
    detail::sync_folder_of(target_);
  }

  /// The same, unless there is a target by now.
  void publish_as_new() const {
    // A new link fails if its name is taken. Some file systems have no links, and leave a moment open.
    std::error_code error;
    std::filesystem::create_hard_link(path_, target_, error);
    if (!error) {
      discard();
      detail::sync_folder_of(target_);
    } else if (std::filesystem::exists(target_, error)) {
      detail::fail_on_file(target_, "already exists, and has been left as it is");
    } else {
      publish();
    }
  }

 private:
  void discard() const {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }

  std::filesystem::path target_;
  std::filesystem::path path_;
};

}  // namespace ono
