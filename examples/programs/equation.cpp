#include "equation.hpp"

#include <algorithm>
#include <cmath>

#include <ono/equation/benjamin.hpp>
#include <ono/equation/extended_kdv.hpp>
#include <ono/equation/fractional_kdv.hpp>
#include <ono/equation/intermediate_long_wave.hpp>
#include <ono/equation/kdv.hpp>
#include <ono/io/read_samples.hpp>

#include "profile.hpp"

namespace solve {
namespace {

using ono::AnyEquation;

AnyEquation equation_of(const Options& o) {
  if (o.depth) {
    return AnyEquation(ono::IntermediateLongWave{*o.depth, o.speed, o.nonlinearity, o.dispersion});
  }
  if (o.capillarity) {
    return AnyEquation(ono::Benjamin{*o.capillarity, o.speed, o.nonlinearity, o.dispersion});
  }
  if (o.cubic) {
    return AnyEquation(ono::ExtendedKdV{*o.cubic, o.speed, o.nonlinearity, o.dispersion});
  }
  if (o.order) {
    return AnyEquation(ono::FractionalKdV{*o.order, o.speed, o.nonlinearity, o.dispersion});
  }
  const auto with_power = [&]<int p>(const ono::GeneralisedBenjaminOno<p>&) {
    return AnyEquation(ono::GeneralisedBenjaminOno<p>{o.speed, o.nonlinearity, o.dispersion});
  };
  if (o.power.value_or(2) > 2) {
    return *o.power == 3   ? with_power(ono::GeneralisedBenjaminOno<3>{})
           : *o.power == 4 ? with_power(ono::GeneralisedBenjaminOno<4>{})
                           : with_power(ono::GeneralisedBenjaminOno<5>{});
  }
  return o.equation == "kdv" ? AnyEquation(ono::KdV{o.speed, o.nonlinearity, o.dispersion})
                             : AnyEquation(ono::BenjaminOno{o.speed, o.nonlinearity, o.dispersion});
}

/// A column of the table, joined by straight lines. It is empty if the header has no such name.
Function coefficient(const Options& options, const std::string& name, std::string& checksum) {
  constexpr std::size_t least_rows = 2;
  ono::Samples table;
  try {
    table = ono::read_table(options.coefficients, {.columns = "1," + name}, least_rows).samples;
  } catch (const ono::NoColumnError&) {
    return {};
  }
  const double first = options.first_time();
  const double last = options.last_time();
  require(table.x.front() <= std::min(first, last) && table.x.back() >= std::max(first, last),
          "--coefficients goes from t = " + ono::to_text(table.x.front()) + " to " +
              ono::to_text(table.x.back()) + ", which does not cover the run");
  checksum += checksum_of(table);
  return [table](double time) {
    const auto after = std::upper_bound(table.x.begin() + 1, table.x.end() - 1, time);
    const auto value = table.u.begin() + (after - table.x.begin());
    return std::lerp(value[-1], *value, (time - after[-1]) / (*after - after[-1]));
  };
}

}  // namespace

Physics::Physics(const Options& options)
    : benjamin_ono{options.speed, options.nonlinearity, options.dispersion},
      general{equation_of(options)},
      damping{options.damping.value_or(0), options.damping_order.value_or(0)},
      drag{options.drag.value_or(0)},
      rotation{options.rotation.value_or(0)} {
  if (!options.coefficients.empty()) {
    varying = {coefficient(options, "nonlinearity", checksum), coefficient(options, "dispersion", checksum)};
    require(varying.nonlinearity || varying.dispersion,
            "--coefficients " + options.coefficients +
                " needs a header, with the time first and then nonlinearity, dispersion or both");
  }
}

}  // namespace solve
