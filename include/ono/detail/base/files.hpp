#pragma once

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string_view>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <fcntl.h>
#include <unistd.h>
#endif

#include <ono/detail/base/require.hpp>

// Writing files so that neither a crash nor a full disk harms what was there.
namespace ono::detail {

template <class... Parts>
[[noreturn]] void fail_on_file(const std::filesystem::path& path, Parts... parts) {
  throw std::runtime_error(message(path.string(), ": ", parts...));
}

/// An absolute path to the same file. Taking `link/..` out of a path by its letters would lead elsewhere.
inline std::filesystem::path resolved(const std::filesystem::path& path) {
  const std::filesystem::path whole = std::filesystem::absolute(path);
  std::error_code error;
  const std::filesystem::path folder = std::filesystem::canonical(whole.parent_path(), error);
  return error ? whole : folder / whole.filename();
}

/// Waits until what has been written is on the disk. Not every file system can.
inline bool sync_to_disk(int descriptor) {
#ifdef _WIN32
  return _commit(descriptor) == 0;
#else
  return fsync(descriptor) == 0 || errno == EINVAL;
#endif
}

/// A new name lasts through a power cut only once its folder is on the disk. Windows sees to that itself.
inline void sync_folder_of([[maybe_unused]] const std::filesystem::path& path) {
#ifndef _WIN32
  const int folder = open(resolved(path).parent_path().c_str(), O_RDONLY);
  if (folder >= 0) {
    sync_to_disk(folder);
    close(folder);
  }
#endif
}

inline constexpr std::int64_t at_end = -1;

/// Writes bytes at a place in `file`, and usually waits until they are on the disk. Errors speak of `name`.
inline void write_through(const std::filesystem::path& file, std::int64_t place, std::string_view bytes,
                          const std::filesystem::path& name, bool waits = true) {
  std::FILE* const stream = std::fopen(file.string().c_str(), place == at_end ? "ab" : "r+b");
#ifdef _WIN32
  const auto seek = _fseeki64;
#else
  const auto seek = fseeko;
#endif
  const bool written = stream != nullptr && (place == at_end || seek(stream, place, SEEK_SET) == 0) &&
                       std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size() &&
                       std::fflush(stream) == 0 && (!waits || sync_to_disk(fileno(stream)));
  const int cause = errno;
  const bool closed = stream != nullptr && std::fclose(stream) == 0;
  if (!written || !closed) {
    fail_on_file(name, "cannot be written: ", std::generic_category().message(written ? errno : cause));
  }
}

}  // namespace ono::detail
