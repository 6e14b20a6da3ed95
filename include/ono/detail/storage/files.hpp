#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string_view>
#include <system_error>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include <ono/detail/text/require.hpp>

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

}  // namespace ono::detail
