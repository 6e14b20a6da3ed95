#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ono/detail/table/cells.hpp>

// What the heading of a column says of it. A list of spellings has | between them. A blank at the start or
// the end of a spelling matches only the start or the end of a word, and punctuation counts as blanks.
namespace ono::detail::csv {

enum class Quantity {
  unknown,
  other,
  flag,
  time,
  distance,
  east,
  north,
  longitude,
  latitude,
  bottom,
  depth,
  height,
  displacement,
  pressure,
  temperature,
  salinity,
  conductivity,
  density,
  velocity
};

/// The spelling that comes first in a heading decides, so that a "bottom depth" is no depth. The short ones
/// are those of Sea-Bird, WOCE and Argo.
inline constexpr std::array<std::pair<Quantity, std::string_view>, 15> quantities{{
    {Quantity::other,
     " air | atmos| baro| oxy| sbeox| ctdoxy| specific| spec | sp cond| spcond| sound| svel"
     "| signal| surface temp| ptemp| pressure temp| internal| transm"},
    {Quantity::time, " time| date| day| doy | yearday| julian| elapsed"},
    {Quantity::distance, " dist| range| along| chainage"},
    {Quantity::east, " x | easting"},
    {Quantity::north, " y | northing"},
    {Quantity::longitude, " lon | long | lng | longitude"},
    {Quantity::latitude, " lat | latitude"},
    {Quantity::bottom,
     " bot | bottom| bathy| max| water depth| station depth| sea floor| seafloor| seabed| sounding"},
    {Quantity::depth, " depth| dep | depsm| depsf| depfm| deph | ctddep"},
    {Quantity::height, " z | elev| height| topo"},
    {Quantity::displacement, " displ| eta | amplitude"},
    {Quantity::pressure, " pres|prs | prd| prsm | prm | pr "},
    {Quantity::temperature,
     " temp|tmp | potemp| pot temp| theta | thetao | t090| t190| t068| t168| tv2| t90| t68| ct | gsw ct"},
    {Quantity::salinity, " sal| psal|ctdsal| so | sp | sa | gsw sa"},
    {Quantity::conductivity, " cond| cndc| c0s | c1s | c0ms | c1ms | c0us | c1us "},
}};
inline constexpr std::string_view density_names = " sig| dens| rho| pden|\xCF\x83|\xCF\x81";

/// In the library's own unit, a value is `zero` plus `size` times the number. Those units are m, s, dbar, °C,
/// mS/cm and kg/m³. A unit stands before any other whose spelling it contains.
struct Unit {
  Quantity of;  // For lengths that is the distance.
  std::string_view spellings;
  double size = 1;
  double zero = 0;
};

inline constexpr double atmosphere = 10.1325;  // In dbar.

inline constexpr std::array<Unit, 38> units{{
    {Quantity::conductivity, " micro siemens| microsiemens| us cm|0us |1us | umho| \xC2\xB5s | \xCE\xBCs ",
     1e-3},
    {Quantity::conductivity, " ms m ", 0.01},
    {Quantity::conductivity, " ms cm|0ms |1ms | milli siemens| millisiemens| mmho"},
    {Quantity::conductivity, " s m |0s m |1s m | siemens| mhos m ", 10},
    {Quantity::density, " g cm| g ml| g cc", 1000},
    {Quantity::density, " kg m"},
    {Quantity::salinity, " psu | pss| ppt | g kg | 1e 3 | 0 001 | practical | 1 "},
    {Quantity::velocity, " cm s | cm sec", 0.01},
    {Quantity::velocity, " mm s ", 0.001},
    {Quantity::velocity, " knot| kn | kt ", 1852.0 / 3600},
    {Quantity::velocity, " m s | m sec"},
    {Quantity::longitude, " degrees east | degree east | degrees e | deg e "},
    {Quantity::latitude, " degrees north | degree north | degrees n | deg n "},
    {Quantity::temperature, " f | degf | fahrenheit|090f |068f ", 1 / 1.8, -32 / 1.8},
    {Quantity::temperature, " k | degk | kelvin", 1, -273.15},
    {Quantity::temperature, " ipts| its 68 |068c |168c | t68 ", 1 / 1.00024},
    {Quantity::temperature, " c | degc | celsius| its| deg | degree"},
    {Quantity::pressure, " psi| prde ", 0.689476},
    {Quantity::pressure, " mpa ", 100},
    {Quantity::pressure, " kpa | kilopascal", 0.1},
    {Quantity::pressure, " hpa | mbar| mb | millibar", 0.01},
    {Quantity::pressure, " dbar| db | decibar"},
    {Quantity::pressure, " bar | bars ", 10},
    {Quantity::pressure, " pa | pascal", 1e-4},
    {Quantity::pressure, " atm ", atmosphere},
    {Quantity::distance, " km | kilomet", 1000},
    {Quantity::distance, " cm | centimet", 0.01},
    {Quantity::distance, " mm | millimet", 0.001},
    {Quantity::distance, " ft | feet | foot | depsf ", 0.3048},
    {Quantity::distance, " fathom| fm | fms ", 1.8288},
    {Quantity::distance, " nm | nmi | n mi| nautical", 1852},
    {Quantity::distance, " mi | mile", 1609.344},
    {Quantity::distance, " m | meter| metre| mbsl | mh2o "},
    {Quantity::time, " ms | millisec| msec", 0.001},
    {Quantity::time, " s | sec | secs | second"},
    {Quantity::time, " min | mins | minute", 60},
    {Quantity::time, " h | hr | hrs | hour", 3600},
    {Quantity::time, " d | day| yearday| doy | jday| yday| julian", 86400},
}};

/// A header without units: "X (m), U [m/s]" becomes "X , U ". `inside` gets what is left out.
inline std::string without_units(std::string_view text, std::string* inside = nullptr) {
  std::string names;
  int depth = 0;
  for (const char c : text) {
    depth += c == '(' || c == '[' ? 1 : 0;
    if (depth == 0 || inside != nullptr) {
      (depth == 0 ? names : *inside) += c;
    }
    depth -= depth > 0 && (c == ')' || c == ']') ? 1 : 0;
  }
  return names;
}

class Heading {
 public:
  Heading() = default;

  explicit Heading(std::string its_text) : text(std::move(its_text)), words_(words_in(text)) {
    name = lower_case(trimmed(without_units(text, &bracketed)));
    std::size_t first = place_of(density_names, words_);
    quantity = first == npos ? Quantity::unknown : Quantity::density;
    for (const auto& [named, spellings] : quantities) {
      if (const std::size_t place = place_of(spellings, words_); place < first) {
        first = place;
        quantity = named;
      }
    }
    if (mentions(" flag| qc| qv | qf | quality")) {
      quantity = Quantity::flag;
    } else if (mentions(" std| sdev| stdev| deviation| err| uncert| diff| gradient")) {
      quantity = Quantity::other;
    }
    const Unit* const any = unit(Quantity::unknown);
    is_unit = name.empty() ? !text.empty() : any != nullptr && first == npos && bracketed.empty();
    const Quantity of_unit = any != nullptr ? any->of : Quantity::unknown;
    if (quantity == Quantity::unknown && !name.empty()) {
      quantity = by_letter(name.size() == 1 ? name[0] : ' ', of_unit);
    } else if (of_unit == Quantity::longitude || of_unit == Quantity::latitude) {
      quantity = of_unit;
    }
  }

  bool mentions(std::string_view spellings) const { return place_of(spellings, words_) != npos; }

  /// The unit of this kind that it names, above all in brackets. Any kind will do for an unknown one.
  const Unit* unit(Quantity of) const {
    for (const std::string& words : {words_in(bracketed), words_}) {
      for (const Unit& one : units) {
        if ((of == one.of || of == Quantity::unknown) && place_of(one.spellings, words) != npos) {
          return &one;
        }
      }
    }
    return nullptr;
  }

  /// Whether it is a pressure, rather than a length.
  bool is_pressure() const {
    return unit(Quantity::pressure) != nullptr ||
           (quantity == Quantity::pressure && unit(Quantity::distance) == nullptr);
  }

  /// Whether a greater value lies deeper.
  bool counts_downwards() const {
    return !mentions(" up | upward| above") &&
           (mentions(" down| below| depress| mbsl ") || quantity == Quantity::depth ||
            quantity == Quantity::bottom || quantity == Quantity::pressure || is_pressure());
  }

  /// Whether a column of quality flags calls a value doubtful, bad or missing by this code. ODV has 4 for
  /// doubtful and 8 for bad. WOCE, Argo and most others have 3 and 4, and 9 for missing.
  bool rejects(double code) const {
    return code == 4 || (code == 8 ? is_of_odv() : (code == 3 || code == 9) && !is_of_odv());
  }

  std::string text;       // With its units.
  std::string name;       // Without them, and in lower case.
  std::string bracketed;  // The rest.
  Quantity quantity = Quantity::unknown;
  bool is_unit = false;  // Whether it is no more than a unit.

 private:
  bool is_of_odv() const { return name == "qf" || mentions(" odv "); }

  /// In lower case, with one blank around each word. "PressureKPa" has two, and "kPa" is one.
  static std::string words_in(std::string_view text) {
    constexpr std::size_t shortest_word = 4;
    std::string words = " ";
    std::size_t lower_letters = 0;
    for (std::size_t j = 0; j < text.size(); ++j) {
      const bool is_degree = text.substr(j).starts_with("\xC2\xB0");
      const bool parts = is_degree || std::string_view(" \t()[]{}:,;_-/.=^\"").find(text[j]) != npos;
      if ((parts || (text[j] >= 'A' && text[j] <= 'Z' && lower_letters >= shortest_word)) &&
          words.back() != ' ') {
        words += ' ';
      }
      words.append(parts ? 0 : 1, text[j]);
      lower_letters = text[j] >= 'a' && text[j] <= 'z' ? lower_letters + 1 : 0;
      j += is_degree ? 1 : 0;
    }
    return lower_case(words) + " ";
  }

  static std::size_t place_of(std::string_view spellings, std::string_view words) {
    std::size_t first = npos;
    for (std::size_t start = 0, end = 0; end != npos; start = end + 1) {
      end = spellings.find('|', start);
      first = std::min(first, words.find(spellings.substr(start, end - start)));
    }
    return first;
  }

  /// A name that says nothing else may be a symbol, or have a telling unit.
  Quantity by_letter(char letter, Quantity of_unit) const {
    if (!bracketed.empty() && of_unit != Quantity::distance && of_unit != Quantity::unknown) {
      return of_unit == Quantity::time || letter != ' ' || of_unit == Quantity::velocity ? of_unit
                                                                                         : Quantity::unknown;
    }
    switch (letter) {
      case 'p':
        return Quantity::pressure;
      case 't':
        return Quantity::temperature;
      case 's':
        return of_unit == Quantity::distance ? Quantity::distance : Quantity::salinity;
      case 'h':
        return Quantity::bottom;
      default:
        return is_unit && (of_unit == Quantity::pressure || mentions(" km | nm | nmi | mile| kilomet"))
                   ? of_unit
                   : Quantity::unknown;
    }
  }

  std::string words_;
};

/// The columns of quality flags that belong to the column j, among some that each have a `heading`. A flag
/// belongs to the column that it names, or else to one whose name it begins with, like "u_status_flag". One
/// without a name belongs to the column before it, or to all if it is the only one.
template <class Headed>
std::vector<std::size_t> flags_of(const std::vector<Headed>& all, std::size_t j) {
  const auto is_flag = [](const Headed& one) { return one.heading.quantity == Quantity::flag; };
  const std::string& name = all[j].heading.name;
  std::vector<std::size_t> flags;
  for (std::size_t flag = 0; flag < all.size(); ++flag) {
    const std::string& its = all[flag].heading.name;
    const auto is_named = [&](const Headed& one) {
      const std::size_t length = one.heading.name.size();
      return !is_flag(one) && length > 0 && its.starts_with(one.heading.name) &&
             its.find_first_not_of("_- ", length) == its.find_first_of("fq", length);
    };
    const bool is_bare = its == "flag" || its == "qc" || its == "qf" || its.starts_with("quality");
    const bool is_for_all =
        its.ends_with("sample") || (is_bare && std::count_if(all.begin(), all.end(), is_flag) == 1);
    const bool begins_so = its.starts_with(name) && its.find_first_of("_- ", name.size()) == name.size();
    const bool is_likely = begins_so || flag == j + 1 || is_for_all;
    if (flag != j && is_flag(all[flag]) &&
        (std::any_of(all.begin(), all.end(), is_named) ? is_named(all[j]) : is_likely)) {
      flags.push_back(flag);
    }
  }
  return flags;
}

/// Whether a cell is like "12.5 m".
inline bool has_unit(std::string_view cell) {
  const std::size_t end = cell.find_first_not_of("+-0123456789.,");
  return end != npos && is_number(cell.substr(0, end)) && Heading(std::string(cell.substr(end))).is_unit;
}

}  // namespace ono::detail::csv
