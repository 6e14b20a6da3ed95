#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <ono/core/vectorised.hpp>
#include <ono/detail/approx/chebyshev_table.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// An equation whose symbol is dear to evaluate, and whose flux is a polynomial of at most this degree. The
/// symbol is interpolated to near rounding, an octave of k at a time, when that is first needed. Copies share
/// the table, also between threads.
template <int degree = 2>
class TabulatedEquation {
 public:
  static constexpr int flux_degree = degree;  ///< See `EquationPolicy`.

  /// `flux` has the coefficients of 1, u, u² and so on.
  TabulatedEquation(Vectorised symbol, std::vector<double> flux, std::string description = "custom")
      : table_(std::make_shared<Table>(std::move(symbol))),
        flux_(std::move(flux)),
        description_(std::move(description)) {
    detail::require(std::ssize(flux_) <= degree + 1, "the flux has the degree ", flux_.size() - 1,
                    ", but the limit is ", degree);
    std::for_each(flux_.begin(), flux_.end(),
                  [](double value) { detail::require_finite("a coefficient of the flux", value); });
    flux_.resize(std::max<std::size_t>(flux_.size(), 2));
  }

  /// f(u), without its constant and its linear part. The latter is a speed, and is in the symbol.
  double flux(double u) const {
    double sum = 0;
    for (std::size_t power = flux_.size() - 1; power >= 2; --power) {
      sum = sum * u + flux_[power];
    }
    return sum * u * u;
  }

  /// m(k).
  double symbol(double k) const {
    return (k == 0 ? table_->at_zero : table_->octave_of(std::abs(k))(std::abs(k))) - flux_[1];
  }

  /// See `Described`.
  std::string description() const { return description_; }

 private:
  struct Table {
    explicit Table(Vectorised its_symbol) : symbol(std::move(its_symbol)), at_zero(symbol(0)) {}

    /// The symbol may need a lock of its own, so it is not called under this one.
    const detail::ChebyshevTable& octave_of(double k) {
      constexpr double rounding = 1e-14;
      constexpr std::size_t most_halvings = 40;  // Enough for one kink. Noise uses them up in vain.
      const int exponent = std::ilogb(k);
      if (const std::lock_guard lock(mutex); octaves.contains(exponent)) {
        return octaves.at(exponent);
      }
      detail::ChebyshevTable made([this](const Vector<double>& points) { return symbol.values(points); },
                                  {std::ldexp(1.0, exponent), std::ldexp(2.0, exponent)}, rounding,
                                  most_halvings);
      const std::lock_guard lock(mutex);
      return octaves.try_emplace(exponent, std::move(made)).first->second;
    }

    Vectorised symbol;
    double at_zero;
    std::mutex mutex;
    std::map<int, detail::ChebyshevTable> octaves;
  };

  std::shared_ptr<Table> table_;
  std::vector<double> flux_;
  std::string description_;
};

}  // namespace ono
