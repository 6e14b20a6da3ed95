#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <ono/core/vectorised.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// An equation whose symbol is costly to evaluate, and whose flux is a polynomial of at most this degree. The
/// symbol is called with all the wavenumbers of a grid at once, and its values are kept in a table. Copies
/// share the table, also between threads.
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
  double symbol(double k) const { return detail_replace_by_symbol({&k, 1}), k; }

  /// See `Described`.
  std::string description() const { return description_; }

  /// Not part of the interface.
  int detail_degree() const { return static_cast<int>(flux_.size()) - 1; }

  /// Not part of the interface. The symbol may need a lock of its own, so it is not called under the table's.
  void detail_replace_by_symbol(std::span<double> k) const {
    std::vector<double> missing;
    std::vector<double*> places;
    std::unique_lock lock(table_->mutex);
    for (double& value : k) {
      if (const auto known = table_->values.find(std::abs(value)); known != table_->values.end()) {
        value = known->second;
      } else {
        missing.push_back(std::abs(value));
        places.push_back(&value);
      }
    }
    if (missing.empty()) {
      return;
    }
    lock.unlock();
    table_->symbol.replace(missing);
    lock.lock();
    if (table_->values.size() > Table::most_values) {
      table_->values.clear();
    }
    for (std::size_t j = 0; j < missing.size(); ++j) {
      const double value = detail::checked_symbol(missing[j], *places[j]) - flux_[1];
      table_->values.emplace(std::abs(std::exchange(*places[j], value)), value);
    }
  }

 private:
  struct Table {
    static constexpr std::size_t most_values = 1 << 18;  // They take some 10 MB.

    explicit Table(Vectorised its_symbol) : symbol(std::move(its_symbol)) {}

    Vectorised symbol;
    std::mutex mutex;
    std::unordered_map<double, double> values;
  };

  std::shared_ptr<Table> table_;
  std::vector<double> flux_;
  std::string description_;
};

}  // namespace ono
