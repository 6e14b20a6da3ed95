#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/core/version.hpp>
#include <ono/detail/files/files.hpp>
#include <ono/detail/storage/netcdf_file.hpp>
#include <ono/detail/storage/record_layout.hpp>
#include <ono/io/basics/file_draft.hpp>
#include <ono/io/basics/labels.hpp>

namespace ono::detail {

/// The NetCDF file of a run, which docs/files.md describes.
///
/// It has the classic layout, in which a snapshot is a record at the end of the file and counts only once a
/// number in the header has been raised. That happens after the record is on the disk. So a kill or a power
/// cut at any moment leaves every finished one intact.
class SnapshotFile {
  using Access = NetcdfFile::Access;

 public:
  /// Makes a file without snapshots.
  static void create(const std::filesystem::path& path, const Vector<double>& x, const SetUp& set_up,
                     const Labels& labels) {
    const FileDraft draft(path);
    define(NetcdfFile(draft.path(), Access::create, path), x, set_up, labels);
    draft.append("");
    draft.publish();
  }

  /// Without what only describes the file.
  static SetUp set_up_of(const std::filesystem::path& path) {
    SetUp set_up = NetcdfFile(path, Access::read, path).texts();
    if (!set_up.contains(format_name)) {
      fail_on_file(path, "is not a run written by ono");
    }
    if (set_up.at(format_name) != format) {
      fail_on_file(path, "has the format ", set_up.at(format_name), ", but this release of ono reads only ",
                   format, "; upgrade ono");
    }
    const std::string remarks = set_up[remarks_name] + " " + remarks_name + " " + format_name + " ";
    SetUp settings;
    for (const auto& [name, value] : set_up) {
      if (remarks.find(" " + name + " ") == std::string::npos) {
        settings[name.starts_with(escape) ? name.substr(escape.size()) : name] = value;
      }
    }
    return settings;
  }

  static std::vector<double> values_of(const NetcdfFile& file, const char* coordinate) {
    std::vector<double> values(file.length(coordinate));
    file.call(nc_get_var_double, file.variable(coordinate), values.data());
    return values;
  }

  /// netCDF-C reads what has been cut off as zeros.
  static void require_whole(const std::filesystem::path& path, const RecordLayout& layout) {
    const auto whole =
        (static_cast<std::int64_t>(std::filesystem::file_size(path)) - layout.start) / layout.size;
    if (whole < layout.count) {
      fail_on_file(path, "is truncated: snapshot ", whole, " of ", layout.count, " is missing");
    }
  }

  explicit SnapshotFile(const std::filesystem::path& path)
      : path_(resolved(path)), layout_(path), along_(has_times() ? "time" : "x") {
    require_whole(path_, layout_);
  }

  std::size_t snapshots() const { return static_cast<std::size_t>(layout_.count); }
  bool has_times() const { return layout_.places.contains("time"); }
  std::vector<double> times() const { return values_of(NetcdfFile(path_, Access::read, path_), along_); }

  /// Drops the snapshots that a run from `time` is about to make again: those beyond it in the last stretch,
  /// over which the run kept one direction. Returns the time of the last one that is left, or else `time`.
  double rewind(double time) {
    const std::vector<double> all = times();
    std::size_t kept = all.size();
    if (kept < 2) {
      return all.empty() ? time : all.front();
    }
    const double direction = all[kept - 1] - all[kept - 2];
    for (; (all[kept - 1] - time) * direction > 0; --kept) {
      if (kept == 1 || (all[kept - 1] - all[kept - 2]) * direction <= 0) {
        fail_on_file(path_, "cannot be resumed at t = ", time,
                     kept == 1 ? ", before its start" : ", before its last turn", " at t = ", all[kept - 1]);
      }
    }
    if (kept < all.size()) {
      set_count(static_cast<std::int64_t>(kept));
    }
    return all[kept - 1];
  }

  void append(double time, const Vector<double>& u, const Invariants<double>& q) {
    std::string record(static_cast<std::size_t>(layout_.size), '\0');
    const auto put = [&](const char* name, double value, Index index = 0) {
      record.replace(layout_.places.at(name) + sizeof(double) * static_cast<std::size_t>(index),
                     sizeof(double), big_endian(std::bit_cast<std::uint64_t>(value), sizeof(double)));
    };
    for (Index j = 0; j < u.size(); ++j) {
      put("u", u[j], j);
    }
    put("mass", q.mass);
    put("momentum", q.momentum);
    put("energy", q.energy);
    put(along_, time);
    write_through(path_, layout_.start + layout_.count * layout_.size, record, path_);
    set_count(layout_.count + 1);
  }

 private:
  static constexpr const char* format_name = "ono_format";
  static constexpr const char* format = "1";
  static constexpr const char* remarks_name = "ono_remarks";
  static constexpr std::string_view escape =
      "ono_setting_";  // For a user's setting that has one of our names.

  void set_count(std::int64_t count) {
    write_through(path_, RecordLayout::count_place, big_endian(static_cast<std::uint64_t>(count), 4), path_);
    layout_.count = count;
  }

  static void define(const NetcdfFile& file, const Vector<double>& points, const SetUp& set_up,
                     const Labels& labels) {
    struct Variable {
      const char* name;
      const char* long_name;
      std::string units;
    };
    const Variable x{"x", "position", labels.x_units};
    const Variable time{"time", "time", labels.time_units};
    const Variable& along = labels.gauges ? x : time;
    const Variable& across = labels.gauges ? time : x;
    std::array<int, 2> dimensions{};
    file.call(nc_def_dim, along.name, std::size_t{NC_UNLIMITED}, &dimensions.front());
    file.call(nc_def_dim, across.name, static_cast<std::size_t>(points.size()), &dimensions.back());
    const auto add = [&file](const Variable& variable, int rank, const int* shape) {
      int id = 0;
      file.call(nc_def_var, variable.name, NC_DOUBLE, rank, shape, &id);
      file.set_text(id, "long_name", variable.long_name);
      if (!variable.units.empty()) {
        file.set_text(id, "units", variable.units);
      }
    };
    add(across, 1, &dimensions.back());
    add({"u", "solution", labels.u_units}, 2, dimensions.data());
    for (const Variable& variable : {Variable{"mass", "Q1, the integral of u", ""},
                                     Variable{"momentum", "Q2, the integral of u^2/2", ""},
                                     Variable{"energy", "Q3, the Hamiltonian", ""}, along}) {
      add(variable, 1, &dimensions.front());
    }
    for (const auto& [name, value] : set_up) {
      const bool ours = name == format_name || name == remarks_name || name.starts_with(escape);
      file.set_text(NC_GLOBAL, ours ? std::string(escape) + name : name, value);
    }
    std::string remarks;
    for (const auto& [name, value] : SetUp{
             {"Conventions", "CF-1.8"}, {"source", "ono " ONO_VERSION_STRING}, {"history", labels.history}}) {
      if (!value.empty() && !set_up.contains(name)) {
        file.set_text(NC_GLOBAL, name, value);
        remarks += " " + name;
      }
    }
    file.set_text(NC_GLOBAL, remarks_name, remarks);
    file.set_text(NC_GLOBAL, format_name, format);
    file.call(nc_enddef);
    file.call(nc_put_var_double, file.variable(across.name), points.data());
    file.call(nc_sync);
  }

  std::filesystem::path path_;
  RecordLayout layout_;
  const char* along_;
};

}  // namespace ono::detail
