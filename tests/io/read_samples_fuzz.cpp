// A libFuzzer target. Any bytes give valid samples or std::invalid_argument, and so do the steps after.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <stdexcept>
#include <string_view>

#include <ono/io/read_columns.hpp>
#include <ono/sea/water/mode.hpp>
#include <ono/sea/water/read_cast.hpp>
#include <ono/sea/water/read_transect.hpp>

namespace read_samples_fuzz {

void check(bool condition) {
  if (!condition) {
    std::abort();
  }
}

template <class Action>
void allowing_refusal(const Action& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    check(std::string_view(error.what()).starts_with("ono: "));
  }
}

/// The interpolant is nowhere far larger than the samples.
template <class Domain>
void check_interpolant(const ono::Samples& samples, const Domain& domain) {
  const auto f = ono::interpolate(samples, domain);
  const auto [low, high] = std::minmax_element(samples.u.begin(), samples.u.end());
  const double bound = 100 * std::max(-*low, *high) + 1e-100;
  for (std::size_t i = 1; i < samples.x.size(); ++i) {
    for (const double t : {-0.5, 0.0, 0.3, 1.0, 1.5}) {
      check(std::abs(f(std::lerp(samples.x[i - 1], samples.x[i], t))) <= bound);
    }
  }
}

void check_bytes(std::string_view bytes, const ono::ReadOptions& options) {
  const ono::Samples samples = ono::parse_samples(bytes, "samples", options);
  const auto finite = [](double value) { return std::isfinite(value); };
  check(samples.x.size() >= 4 && samples.x.size() == samples.u.size());
  check(std::all_of(samples.x.begin(), samples.x.end(), finite));
  check(std::all_of(samples.u.begin(), samples.u.end(), finite));
  check(std::adjacent_find(samples.x.begin(), samples.x.end(), std::greater_equal<>()) == samples.x.end());

  allowing_refusal([&] { check_interpolant(samples, ono::periodic_domain(samples, 8)); });
  allowing_refusal([&] { check_interpolant(samples, ono::line_domain(samples, 8)); });
  allowing_refusal([&] { check_interpolant(samples, ono::WholeLine{0, 1, 8}); });
}

}  // namespace read_samples_fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  using Options = ono::ReadOptions;
  for (const Options& options :
       {Options{}, Options{.columns = "2,u", .skip_missing = true}, Options{.columns = "1,3", .block = 2}}) {
    read_samples_fuzz::allowing_refusal([&] { read_samples_fuzz::check_bytes(bytes, options); });
  }
  read_samples_fuzz::allowing_refusal([&] {
    const std::vector<ono::TableColumn> columns = ono::parse_columns(bytes);
    read_samples_fuzz::check(columns.size() >= 2);
    ono::vertical_mode(ono::Stratification::from_density(columns[0].values, columns[1].values));
  });
  read_samples_fuzz::allowing_refusal([&] { ono::detail::sea::water_in({bytes, "cast"}, {}); });
  read_samples_fuzz::allowing_refusal([&] {
    const ono::detail::csv::AllColumns file(bytes, "transect");
    ono::detail::Remarks remarks;
    std::vector<ono::detail::csv::Column> columns;
    for (const std::size_t place : ono::detail::sea::transect_columns(file, remarks)) {
      columns.push_back(file.take(place));
    }
    const ono::Samples bottom = ono::detail::sea::bottom_from(columns, remarks);
    read_samples_fuzz::check(std::is_sorted(bottom.x.begin(), bottom.x.end()));
  });
  return 0;
}
