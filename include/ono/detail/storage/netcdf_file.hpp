#pragma once

#include <cstddef>
#include <filesystem>
#include <mutex>
#include <string>
#include <utility>

#include <netcdf.h>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/files.hpp>
#include <ono/detail/base/process_mutexes.hpp>

namespace ono::detail {

/// An open NetCDF file.
class NetcdfFile {
 public:
  enum class Access { read, create };

  /// Errors speak of `name`.
  NetcdfFile(const std::filesystem::path& path, Access access, std::filesystem::path name)
      : name_(std::move(name)),
        problem_(access == Access::read ? "cannot be read: " : "cannot be written: ") {
    // netCDF-C would take a relative path that looks like a URL for one.
    const std::string local = resolved(path).string();
    const std::lock_guard lock(detail_process::netcdf_mutex);
    check(access == Access::create ? nc_create(local.c_str(), NC_CLOBBER | NC_64BIT_OFFSET, &id_)
                                   : nc_open(local.c_str(), NC_NOWRITE, &id_));
  }

  ~NetcdfFile() {
    const std::lock_guard lock(detail_process::netcdf_mutex);
    nc_close(id_);
  }

  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;

  /// Calls a function of netCDF-C on this file, and throws if it fails.
  template <class Function, class... Arguments>
  void call(Function function, Arguments... arguments) const {
    const std::lock_guard lock(detail_process::netcdf_mutex);
    check(function(id_, arguments...));
  }

  int variable(const char* name) const {
    int id = 0;
    call(nc_inq_varid, name, &id);
    return id;
  }

  std::size_t length(const char* dimension) const {
    int id = 0;
    std::size_t length = 0;
    call(nc_inq_dimid, dimension, &id);
    call(nc_inq_dimlen, id, &length);
    return length;
  }

  void set_text(int variable, const std::string& name, const std::string& text) const {
    call(nc_put_att_text, variable, name.c_str(), text.size(), text.data());
  }

  /// The global attributes that are text.
  SetUp texts() const {
    SetUp texts;
    int count = 0;
    call(nc_inq_natts, &count);
    for (int k = 0; k < count; ++k) {
      std::string name(NC_MAX_NAME + 1, '\0');
      nc_type type = NC_NAT;
      std::size_t size = 0;
      call(nc_inq_attname, NC_GLOBAL, k, name.data());
      name.resize(name.find('\0'));
      call(nc_inq_att, NC_GLOBAL, name.c_str(), &type, &size);
      if (type == NC_CHAR) {
        texts[name].resize(size);
        call(nc_get_att_text, NC_GLOBAL, name.c_str(), texts[name].data());
      }
    }
    return texts;
  }

 private:
  void check(int status) const {
    if (status != NC_NOERR) {
      fail_on_file(name_, problem_, nc_strerror(status));
    }
  }

  std::filesystem::path name_;
  const char* problem_;
  int id_ = 0;
};

}  // namespace ono::detail
