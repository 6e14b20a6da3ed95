#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <utility>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include <ono/core/errors.hpp>

// Writing files so that neither a crash nor a full disk harms what was there.
namespace ono::detail {

template <class... Parts>
[[noreturn]] void fail_on_file(const std::filesystem::path& path, Parts... parts) {
  throw std::runtime_error(message(path.string(), ": ", parts...));
}

/// Adds bytes to the end of `file` and waits until they are on the disk. Errors speak of `name`.
inline void append_to(const std::filesystem::path& file, std::string_view bytes,
                      const std::filesystem::path& name) {
  std::FILE* const stream = std::fopen(file.string().c_str(), "ab");
  bool written = stream != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size() &&
                 std::fflush(stream) == 0;
#if __has_include(<unistd.h>)
  written = written && (fsync(fileno(stream)) == 0 || errno == EINVAL);  // Not every file system can.
#endif
  const int cause = errno;
  const bool closed = stream != nullptr && std::fclose(stream) == 0;
  if (!written || !closed) {
    fail_on_file(name, "cannot be written: ", std::generic_category().message(written ? errno : cause));
  }
}

/// A file that is made beside its target, and takes the target's place only once it is whole.
class Draft {
 public:
  explicit Draft(std::filesystem::path target) : target_(std::move(target)), path_(target_) {
    path_ += ".ono-draft";
    std::error_code error;
    if (std::filesystem::exists(target_, error) && !std::filesystem::is_regular_file(target_, error)) {
      fail_on_file(target_, "cannot be written: it is not a regular file");
    }
    discard();
  }

  ~Draft() { discard(); }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  const std::filesystem::path& path() const { return path_; }

  void append(std::string_view bytes) const { append_to(path_, bytes, target_); }

  void publish() const {
    std::error_code error;
    std::filesystem::rename(path_, target_, error);
    if (error) {
      fail_on_file(target_, "cannot be written: ", error.message());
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

}  // namespace ono::detail
