#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include <ono/detail/base/files.hpp>

namespace ono::detail {

/// A number as NetCDF stores it.
inline std::string big_endian(std::uint64_t bits, int bytes) {
  std::string text;
  for (int shift = 8 * (bytes - 1); shift >= 0; shift -= 8) {
    text += static_cast<char>(bits >> shift);
  }
  return text;
}

/// Where the records of a NetCDF file with 64-bit offsets lie. netCDF-C does not tell, cannot lower their
/// count, and does not put a record on the disk before it counts it. So the records are written without it.
struct RecordLayout {
  static constexpr std::int64_t count_place = 4;

  struct Text {
    std::int64_t place = 0;
    std::int64_t length = 0;
  };

  explicit RecordLayout(const std::filesystem::path& path) : file_(path, std::ios::binary) {
    constexpr std::int64_t magic = 0x43444602;
    if (number(4) != magic) {
      fail_on_file(path, "has been converted to another kind of NetCDF, and cannot be resumed");
    }
    count = number(4);
    std::int64_t unlimited = -1;
    for (std::int64_t k = 0, dimensions = list(); k < dimensions && file_; ++k) {
      name();
      unlimited = number(4) == 0 ? k : unlimited;
    }
    attributes = read_attributes();
    for (std::int64_t left = list(); left > 0 && file_; --left) {
      const std::string variable = name();
      const std::int64_t rank = number(4);
      const bool in_records = rank > 0 && number(4) == unlimited;
      file_.ignore(rank > 0 ? 4 * (rank - 1) : 0);
      read_attributes();
      number(4);
      const std::int64_t bytes = number(4);
      const std::int64_t begin = number(8);
      if (in_records) {
        start = size == 0 ? begin : start;
        places[variable] = static_cast<std::size_t>(begin - start);
        size += bytes;
      }
    }
    if (!file_ || size == 0) {
      fail_on_file(path, "is truncated within its header");
    }
    file_.close();
  }

  std::int64_t count = 0;
  std::int64_t start = 0;
  std::int64_t size = 0;                      // Of a record.
  std::map<std::string, std::size_t> places;  // Of the variables in one.
  std::map<std::string, Text> attributes;     // The global ones.

 private:
  std::int64_t number(int bytes) {
    std::uint64_t bits = 0;
    for (int k = 0; k < bytes; ++k) {
      bits = (bits << 8U) | static_cast<unsigned char>(file_.get());
    }
    return file_ ? static_cast<std::int64_t>(bits) : 0;
  }

  std::int64_t list() {
    number(4);
    return number(4);
  }

  static std::int64_t in_words(std::int64_t bytes) { return (bytes + 3) / 4 * 4; }

  std::string name() {
    constexpr std::int64_t longest = 256;
    const std::int64_t length = std::min(number(4), longest);
    std::string text(static_cast<std::size_t>(in_words(length)), '\0');
    file_.read(text.data(), in_words(length));
    return text.substr(0, static_cast<std::size_t>(length));
  }

  std::map<std::string, Text> read_attributes() {
    std::map<std::string, Text> found;
    for (std::int64_t left = list(); left > 0 && file_; --left) {
      Text& text = found[name()];
      const std::int64_t type = number(4);
      text.length = number(4);
      text.place = file_.tellg();
      file_.ignore(in_words(text.length * (type <= 2 ? 1 : type == 3 ? 2 : type == 6 ? 8 : 4)));
    }
    return found;
  }

  std::ifstream file_;
};

}  // namespace ono::detail
