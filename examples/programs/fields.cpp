// The currents of a prediction at its last place, as a NetCDF file. See docs/formats.dox.

#include "fields.hpp"

#include <array>
#include <cstddef>
#include <filesystem>
#include <stdexcept>
#include <string>

#include <netcdf.h>

#include <ono/io/file_draft.hpp>

namespace solve {
namespace {

class FieldsFile {
 public:
  FieldsFile(const std::filesystem::path& path, std::string name) : name_(std::move(name)) {
    check(nc_create(std::filesystem::absolute(path).c_str(), NC_CLOBBER | NC_64BIT_OFFSET, &id_));
  }
  ~FieldsFile() { nc_close(id_); }
  FieldsFile(const FieldsFile&) = delete;
  FieldsFile& operator=(const FieldsFile&) = delete;

  void describe(int variable, const ono::SetUp& attributes) const {
    for (const auto& [name, text] : attributes) {
      check(nc_put_att_text(id_, variable, name.c_str(), text.size(), text.data()));
    }
  }

  int dimension(const char* name, ono::Index length) const {
    int id = 0;
    check(nc_def_dim(id_, name, static_cast<std::size_t>(length), &id));
    return id;
  }

  /// The values must last until `finish`.
  void add(const char* name, const std::vector<int>& dimensions, const double* values,
           const ono::SetUp& attributes) {
    int id = 0;
    check(nc_def_var(id_, name, NC_DOUBLE, static_cast<int>(dimensions.size()), dimensions.data(), &id));
    describe(id, attributes);
    values_.push_back(values);
  }

  void finish() const {
    check(nc_enddef(id_));
    for (std::size_t id = 0; id < values_.size(); ++id) {
      check(nc_put_var_double(id_, static_cast<int>(id), values_[id]));
    }
    check(nc_sync(id_));
  }

 private:
  void check(int status) const {
    if (status != NC_NOERR) {
      throw std::runtime_error(name_ + ": cannot be written: " + nc_strerror(status));
    }
  }

  std::string name_;
  int id_ = 0;
  std::vector<const double*> values_;
};

}  // namespace

void write_fields(const Options& options, const ono::Labels& labels, const ono::Prediction& prediction,
                  const ono::Vector<double>& times) {
  constexpr ono::Index usual_depths = 65;
  const double place = prediction.places().back();
  const ono::Vector<double> depths =
      options.depths.empty()
          ? ono::Vector<double>::LinSpaced(usual_depths, 0, prediction.section(place).bottom).eval()
          : Eigen::Map<const ono::Vector<double>>(options.depths.data(), std::ssize(options.depths)).eval();
  ono::Fields fields = prediction.fields(place, times, depths);
  for (Eigen::MatrixXd* const field : {&fields.displacement, &fields.current, &fields.vertical_current}) {
    field->transposeInPlace();  // NetCDF stores by rows.
  }
  const ono::Vector<double> flux = prediction.energy_flux(place, times);
  const std::array<double, 2> scalars{options.first_time() + place, prediction.reference_depth(place)};
  ono::SetUp clock{{"long_name", "time"}, {"units", labels.time_units}};
  if (labels.time_units.find(" since ") != std::string::npos) {
    clock["standard_name"] = "time";
  }

  const ono::FileDraft draft(options.fields);
  {
    FieldsFile file(draft.path(), options.fields);
    const std::vector both{file.dimension("time", times.size()), file.dimension("depth", depths.size())};
    file.describe(NC_GLOBAL, {{"Conventions", "CF-1.8"},
                              {"title", "The fields of a prediction by ono"},
                              {"source", "ono " ONO_VERSION_STRING},
                              {"history", labels.history},
                              {"ono_fields_format", "1"}});
    file.add("time", {both[0]}, times.data(), clock);
    file.add("depth", {both[1]}, depths.data(),
             {{"standard_name", "depth"}, {"units", "m"}, {"positive", "down"}});
    file.add("x", {}, scalars.data(), {{"long_name", "position"}, {"units", "m"}});
    file.add("reference_depth", {}, &scalars[1],
             {{"long_name", "depth at rest of the water that u displaces"}, {"units", "m"}});
    file.add("displacement", both, fields.displacement.data(),
             {{"long_name", "upward displacement"}, {"units", "m"}});
    file.add("current", both, fields.current.data(), {{"long_name", "current along x"}, {"units", "m s-1"}});
    file.add("vertical_current", both, fields.vertical_current.data(),
             {{"long_name", "upward current"}, {"units", "m s-1"}});
    file.add("energy_flux", {both[0]}, flux.data(), {{"long_name", "flux of energy"}, {"units", "W m-1"}});
    file.finish();
  }
  draft.append("");
  options.force || options.resume ? draft.publish() : draft.publish_as_new();
}

}  // namespace solve
