#pragma once

#include <optional>
#include <string>

#include <ono/core/bindings.hpp>

namespace ono {

/// What a column of densities holds.
enum class DensityKind {
  automatic,  ///< As its name says, or else as its values suggest, with a warning if that matters.
  potential,  ///< That which the water would have at one pressure.
  in_situ,    ///< That at its own pressure. The compression is taken out.
};

/// What to take from the file of a cast. A structured binding takes its first two fields.
struct CastOptions {
  /// "DEPTH,DENSITY" or "DEPTH,TEMPERATURE,SALINITY", by name or by number from 1. The first may be a
  /// pressure, and the salinity a conductivity, if they are so named.
  std::string columns{};

  /// Any other than `automatic` takes the file's density, though it has temperature and salinity too.
  DensityKind density = DensityKind::automatic;

  /// In degrees, for the strength of gravity. The default is that in the file, or else 45.
  std::optional<double> latitude = std::nullopt;

  ONO_DETAIL_BINDS(columns, density)
};

}  // namespace ono

ONO_DETAIL_TUPLE(ono::CastOptions)
