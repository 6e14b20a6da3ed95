#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <utility>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/storage/files.hpp>
#include <ono/detail/storage/netcdf_file.hpp>
#include <ono/io/file_draft.hpp>

namespace ono::detail {

/// The NetCDF file of a run, which docs/files.md describes.
///
/// It has the classic layout, in which a snapshot is a record at the end of the file and counts only once a
/// number in the header has been raised. So a process killed at any moment leaves every finished one intact.
class SnapshotFile {
  using Access = NetcdfFile::Access;

 public:
  /// Makes a file without snapshots.
  static void create(const std::filesystem::path& path, const Vector<double>& x, const SetUp& set_up) {
    const FileDraft draft(path);
    define(NetcdfFile(draft.path(), Access::create, path), x, set_up);
    draft.append("");
    draft.publish();
  }

  static SetUp set_up_of(const std::filesystem::path& path) {
    const NetcdfFile file(path, Access::read, path);
    SetUp set_up = file.texts();
    if (!set_up.contains(version_name)) {
      fail_on_file(path, "is not a run written by ono");
    }
    if (set_up.at(version_name) != version) {
      fail_on_file(path, "has the format ", set_up.at(version_name), ", but this release of ono reads only ",
                   version, "; upgrade ono");
    }
    set_up.erase(version_name);
    return set_up;
  }

  /// Drops the snapshots beyond `time`, and returns the time of the last one that is left, or else `time`.
  static double rewind(const std::filesystem::path& path, double time) {
    const std::vector<double> times = times_of(path);
    if (times.size() > 1 && (time - times[0]) * (times[1] - times[0]) < 0) {
      fail_on_file(path, "cannot be resumed at t = ", time, ", before its start at t = ", times[0]);
    }
    const auto beyond = [&](double t) { return std::abs(t - times[0]) > std::abs(time - times[0]); };
    const auto end = std::find_if(times.begin(), times.end(), beyond);
    if (end != times.end()) {
      set_count(path, static_cast<std::uint32_t>(end - times.begin()));
    }
    return times.empty() ? time : *(end - 1);
  }

  explicit SnapshotFile(const std::filesystem::path& path)
      : path_(std::filesystem::absolute(path)),
        file_(path, Access::write, path),
        points_(file_.length("x")),
        next_(file_.length("time")) {
    file_.call(nc_set_fill, NC_NOFILL, nullptr);
  }

  std::size_t snapshots() const { return next_; }

  void append(double time, const Vector<double>& u, const Invariants<double>& q) {
    const std::array<double, scalars.size()> values{q.mass, q.momentum, q.energy, time};
    // Claiming the room first makes a full disk show before netCDF-C has counted the record.
    append_to(path_, std::string(sizeof(double) * (points_ + values.size()), '\0'), path_);
    const std::array<std::size_t, 2> start{next_, 0};
    const std::array<std::size_t, 2> count{1, points_};
    file_.call(nc_put_vara_double, file_.variable("u"), start.data(), count.data(), u.data());
    for (std::size_t k = 0; k < values.size(); ++k) {
      file_.call(nc_put_var1_double, file_.variable(scalars.at(k).first), start.data(), &values.at(k));
    }
    file_.call(nc_sync);
    ++next_;
  }

 private:
  using Name = std::pair<const char*, const char*>;
  static constexpr const char* version_name = "ono_format";
  static constexpr const char* version = "1";
  static constexpr std::array<Name, 4> scalars{{{"mass", "Q1, the integral of u"},
                                                {"momentum", "Q2, the integral of u^2/2"},
                                                {"energy", "Q3, the Hamiltonian"},
                                                {"time", "time"}}};

  static std::vector<double> times_of(const std::filesystem::path& path) {
    const NetcdfFile file(path, Access::read, path);
    int format = 0;
    file.call(nc_inq_format, &format);
    if (format != NC_FORMAT_64BIT_OFFSET) {
      fail_on_file(path, "has been converted to another kind of NetCDF, and cannot be resumed");
    }
    std::vector<double> times(file.length("time"));
    file.call(nc_get_var_double, file.variable("time"), times.data());
    // netCDF-C reads what is cut off as zeros, and the time is the last number in a record.
    for (std::size_t k = 1; k < times.size(); ++k) {
      if (times[k] == 0 && !((times[k] - times[k - 1]) * (times[1] - times[0]) > 0)) {
        fail_on_file(path, "is truncated: snapshot ", k, " of ", times.size(), " is missing");
      }
    }
    return times;
  }

  /// netCDF-C cannot lower the number of records. The format keeps it in bytes 4 to 7, big-endian.
  static void set_count(const std::filesystem::path& path, std::uint32_t count) {
    std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
    file.seekp(4);
    for (const int shift : {24, 16, 8, 0}) {
      file.put(static_cast<char>(count >> shift));
    }
    if (!file.flush()) {
      fail_on_file(path, "cannot be written");
    }
  }

  static void define(const NetcdfFile& file, const Vector<double>& x, const SetUp& set_up) {
    std::array<int, 2> dimensions{};
    file.call(nc_def_dim, "time", std::size_t{NC_UNLIMITED}, &dimensions.front());
    file.call(nc_def_dim, "x", static_cast<std::size_t>(x.size()), &dimensions.back());
    const auto add = [&file](const Name& name, int rank, const int* shape) {
      int id = 0;
      file.call(nc_def_var, name.first, NC_DOUBLE, rank, shape, &id);
      file.set_text(id, "long_name", name.second);
    };
    add({"x", "position"}, 1, &dimensions.back());
    add({"u", "solution"}, 2, dimensions.data());
    for (const Name& name : scalars) {
      add(name, 1, &dimensions.front());
    }
    for (const auto& [name, value] : set_up) {
      file.set_text(NC_GLOBAL, name, value);
    }
    file.set_text(NC_GLOBAL, version_name, version);
    file.call(nc_enddef);
    file.call(nc_put_var_double, file.variable("x"), x.data());
    file.call(nc_sync);
  }

  std::filesystem::path path_;
  NetcdfFile file_;
  std::size_t points_;
  std::size_t next_;
};

}  // namespace ono::detail
