#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ono/detail/sea/column_names.hpp>
#include <ono/sea/water/stratification.hpp>

namespace ono {

/// What a column of densities holds.
enum class DensityKind {
  automatic,  ///< As its name says, or else as its values suggest, with a warning.
  potential,  ///< That which the water would have at one pressure.
  in_situ,    ///< That at its own pressure. The compression is taken out.
};

/// What to take from the file of a cast.
struct CastOptions {
  /// "DEPTH,DENSITY": the two columns, by name or by number from 1. The first may be a pressure, if it is so
  /// named.
  std::string columns{};
  DensityKind density = DensityKind::automatic;  ///< See `DensityKind`.
};

namespace detail::sea {

class CastReader {
 public:
  CastReader(std::vector<TableColumn> columns, const CastOptions& options, std::string_view file)
      : table_(std::move(columns), options.columns, file), file_(file), kind_(options.density) {
    pick_columns();
    remarks_.assumed.push_back(joined(is_pressure() ? "the pressure is " : "the depth is ",
                                      table_.name_of(*depth_), " and the density is ",
                                      table_.name_of(*density_)));
  }

  Stratification read() {
    std::vector<Level> levels;
    const TableColumn* const bad_scans = flags_named("flag");
    const std::string name = lower_case(density_->name.substr(0, density_->name.find_first_of(" [(")));
    const TableColumn* quality = nullptr;
    for (const char* suffix : {"_flag_w", "_flag", "_qc"}) {
      quality = quality != nullptr ? quality : flags_named(name + suffix);
    }
    for (std::size_t j = 0; j < depth_->values.size(); ++j) {
      // Sea-Bird marks a scan by a tiny number. WOCE and Argo have 3 for doubtful, 4 for bad and 9 for
      // missing.
      const double flag = quality != nullptr ? quality->values[j] : 0;
      const bool is_bad =
          flag == 3 || flag == 4 || flag == 9 || (bad_scans != nullptr && bad_scans->values[j] < 0);
      levels.push_back(
          {depth_->values[j], is_bad ? std::numeric_limits<double>::quiet_NaN() : density_->values[j]});
    }
    try {
      convert_units(levels);
      levels = ordered_rows(std::move(levels), remarks_);
      if (is_pressure()) {
        turn_into_depths(levels);
      }
      if (is_in_situ(levels)) {
        decompress(levels);
      }
      return {std::move(levels), remarks_};
    } catch (const std::invalid_argument& error) {
      refuse(file_, ": ", std::string_view(error.what()).substr(message().size()), " (",
             remarks_.assumed.front(), ")");
    }
  }

 private:
  bool is_pressure() const {
    return mentions(*depth_, {" pres", "prs ", " prdm ", " p ", " dbar", " db ", "decibar"}) &&
           !mentions(*depth_, {" dep"});
  }

  void pick_columns() {
    depth_ = table_.chosen[0];
    density_ = table_.chosen[1];
    for (const TableColumn* found :
         {table_.find({" depth", " dep ", " depsm ", " z "}, {" bot", " max", "water depth", "station"}),
          table_.find({"sea pres"}), table_.find({" pres", "ctdprs", " prdm ", " p "}, {" air ", "atmos"})}) {
      depth_ = depth_ != nullptr ? depth_ : found;
    }
    for (const TableColumn* found : {table_.find({"sigma theta", "sigmatheta", "sigthe", "sigma0", "sigma 0 ",
                                                  "potential dens", " pden", "pot dens"}),
                                     table_.find({"sigma", " sig", "\xCF\x83"}, {"signal"}),
                                     table_.find({"dens", " rho", "\xCF\x81"})}) {
      density_ = density_ != nullptr ? density_ : found;
    }
    require(density_ != nullptr ||
                table_.find({"temp", "tmp", " sal", "psal", "ctdsal", "cond", " t ", " s "}) == nullptr,
            file_,
            ": the cast has temperature or salinity, but no density. Export sigma-theta too, or compute it "
            "by TEOS-10, as "
            "Stratification.from_temperature_salinity does in Python");
    const bool by_place = depth_ == nullptr && density_ == nullptr;
    table_.fill_by_place(depth_, density_);
    if (depth_ == nullptr || density_ == nullptr) {
      table_.refuse_without(depth_ == nullptr ? "a depth or a pressure" : "a density or a sigma");
    }
    const auto is_of_water = [](const TableColumn& column) {
      return 2 * std::count_if(column.values.begin(), column.values.end(),
                               [](double value) { return value > 990 && value < 1060; }) >
             std::ssize(column.values);
    };
    if (by_place && is_of_water(*depth_) && !is_of_water(*density_)) {
      std::swap(depth_, density_);
    }
  }

  const TableColumn* flags_named(const std::string& name) const {
    const auto found = std::find_if(table_.all.begin(), table_.all.end(), [&](const TableColumn& column) {
      return lower_case(column.name.substr(0, column.name.find_first_of(": "))) == name;
    });
    return found == table_.all.end() ? nullptr : &*found;
  }

  /// To metres or decibars, and to kg/m³.
  void convert_units(std::vector<Level>& levels) {
    const double of_depth = !is_pressure()                           ? metres_in(*depth_, remarks_.assumed)
                            : mentions(*depth_, {" psi"})            ? 0.689476
                            : mentions(*depth_, {" kpa "})           ? 0.1
                            : mentions(*depth_, {" hpa ", " mbar "}) ? 0.01
                            : mentions(*depth_, {" pa "})            ? 1e-4
                            : mentions(*depth_, {" bar ", " bars "}) ? 10
                                                                     : 1;
    std::for_each(levels.begin(), levels.end(), [=](Level& row) { row.depth *= of_depth; });
    if (!mentions(*density_, {"sig", "\xCF\x83"})) {
      convert_grams(levels,
                    mentions(*density_, {" g cm", " g ml", " g cc"}) ? remarks_.assumed : remarks_.warnings);
    }
  }

  /// By the weight of the water above, which is denser the deeper it is.
  void turn_into_depths(std::vector<Level>& levels) {
    constexpr double pascals = 1e4;  // In a decibar.
    const double density = median_of(levels, &Level::density);
    for (Level& row : levels) {
      const double pressure = pascals * row.depth;
      row.depth = pressure / (gravity * (density + pressure / (2 * usual_sound_speed * usual_sound_speed)));
    }
    remarks_.assumed.push_back(joined("a decibar is ", three_digits(pascals / gravity / density), " m"));
  }

  bool is_in_situ(const std::vector<Level>& levels) {
    if (kind_ != DensityKind::automatic) {
      return kind_ == DensityKind::in_situ;
    }
    if (mentions(*density_, {"situ"})) {
      return true;
    }
    if (mentions(*density_, {"sig", " pot", " pden", "theta", "\xCF\x83"})) {
      return false;
    }
    const Compression compression(levels);
    if (compression.is_ruled_out()) {
      remarks_.assumed.emplace_back(
          "the density is potential density, since in places it rises less than compression would make it");
      return false;
    }
    // An instrument that also gives the temperature means by "density" what it has measured.
    const bool in_situ = table_.find({"temp", "tmp"}) != nullptr && !density_->name.empty();
    remarks_.warnings.push_back(
        joined(table_.name_of(*density_),
               " does not say whether it is potential density, and compression would account for ",
               std::min(100.0, std::ceil(100 * compression.share)), " % of its rise. It is taken for ",
               in_situ ? "density in situ" : "potential density",
               "; settle that with --density potential or --density in-situ"));
    return in_situ;
  }

  /// Compression adds ρg/c² for each metre, where c is the speed of sound.
  void decompress(std::vector<Level>& levels) {
    std::vector<Level> speeds;
    const TableColumn* const sound = table_.find({"sound", " svel", " sv "});
    for (std::size_t j = 0; sound != nullptr && j < sound->values.size(); ++j) {
      if (sound->values[j] > 1350 && sound->values[j] < 1700) {
        speeds.push_back({0, sound->values[j]});
      }
    }
    const double speed = speeds.empty() ? usual_sound_speed : median_of(speeds, &Level::density);
    const double gradient = median_of(levels, &Level::density) * gravity / (speed * speed);
    std::for_each(levels.begin(), levels.end(), [=](Level& row) { row.density -= gradient * row.depth; });
    remarks_.assumed.push_back(joined("the density is in situ, and ", three_digits(1000 * gradient),
                                      " kg/m^3 a kilometre are compression"));

    constexpr double varies = 0.03;  // c² does by that much within a cast, and by twice that among seas.
    const double doubt =
        (speeds.empty() ? 2 : 1) * varies * gradient * (levels.back().depth - levels.front().depth);
    const double rise = levels.back().density - levels.front().density;
    require(rise > 2 * doubt,
            "its density is in situ, and too little of the rise is left once compression is taken out; give "
            "potential density");
    if (doubt > varies * rise) {
      remarks_.warnings.push_back(
          joined("taking out the compression leaves the stratification uncertain by up to ",
                 std::ceil(100 * doubt / rise), " %; potential density would not"));
    }
  }

  ColumnPicker table_;
  std::string file_;
  DensityKind kind_;
  const TableColumn* depth_ = nullptr;
  const TableColumn* density_ = nullptr;
  Remarks remarks_;
};

}  // namespace detail::sea

/// The water in the file of a cast: a table with a depth or a pressure, and a density or a σ. That includes
/// Sea-Bird's .cnv and WOCE's exchange files. See `Stratification::from_density` for what it mends.
///
/// Throws `std::invalid_argument` with the cause, or `std::runtime_error` if the file cannot be read.
inline Stratification read_cast(const std::filesystem::path& path, const CastOptions& options = {}) {
  return detail::sea::CastReader(read_columns(path), options, path.string()).read();
}

}  // namespace ono
