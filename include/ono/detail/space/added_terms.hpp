#pragma once

#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <span>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// All that the terms of a scheme add to its equation, which becomes
///
///     u_t + a(t) f(u)_x − b(t) (m(D) u)_x + ν |D|^order u = g(x, t, u) + γ(t) ∫u − k(t) |u| u.
struct AddedTerms {
  struct Dissipation {
    double rate_at(double k) const { return rate * std::pow(k, order); }

    /// The speed that is as good at ridding a place of such a wave. Up to the order 1 short waves outrun it.
    double speed_at(double k) const { return order > 1 ? rate * std::pow(k, order - 1) : 0; }

    double rate;  // ν.
    double order;
  };

  /// A constant, perhaps times a function of time.
  struct Rate {
    bool varies() const { return rate != 0 && factor; }

    double rate = 0;
    std::function<double(double)> factor{};
  };

  std::function<double(double)> nonlinearity{};  // a. It is 1 if empty.
  std::function<double(double)> dispersion{};    // b, likewise.
  std::function<double(double)> cubic{};         // For the odd part of f. It is a if empty.
  Rate rotation{};                               // γ.
  Rate drag{};                                   // k.
  std::optional<Dissipation> dissipation{};
  bool absorbs = false;                                    // Whether the space damps what leaves it.
  std::function<double(double, double, double)> source{};  // g.
  std::function<void(std::span<const double>, double, std::span<double>)>
      source_on_arrays{};  // If it has one.
  bool source_takes_u = false;

  bool varies() const { return nonlinearity || dispersion || cubic || rotation.varies() || drag.varies(); }

  Dissipation damping() const { return dissipation.value_or(Dissipation{0, 0}); }

  /// Whether they change the equation at all.
  bool act() const {
    return varies() || source || damping().rate != 0 || rotation.rate != 0 || drag.rate != 0;
  }
};

/// The header of each term specialises this, with:
///
/// - `name`: its key in the set-up.
/// - `dissipative`: whether it adds to the linear part. Others spare the compiler the code for that.
/// - `add(term, terms)`: puts it into the `AddedTerms`.
/// - `needs_ends`, optional: refuses a circle.
/// - `check<Element>()`, optional: refuses an element that it does not go with.
template <class T>
struct TermTraits;

template <class T>
concept Term = requires(const T& term, AddedTerms& terms) {
  TermTraits<T>::add(term, terms);
};

template <class T>
concept DissipativeTerm = Term<T> && TermTraits<T>::dissipative;

/// The terms' headers define it, so that a scheme without any does not read it.
template <class Plain, bool can_dissipate>
class SystemWithTerms;

}  // namespace ono::detail
