#pragma once

#include <concepts>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include <ono/detail/space/system_with_terms.hpp>

namespace ono {

/// A source g(x, t) or g(x, t, u) on the right of the equation. The second form also makes sponges and
/// shoaling terms. It is called with `double`s, from one thread, for x in the domain and t in any order.
class Forcing {
 public:
  /// A source that does not depend on u. It is evaluated once for each stage, and so is the cheaper.
  template <std::invocable<double, double> G>
  explicit Forcing(G g)
      : g_([g = std::move(g)](double x, double t, double) mutable { return static_cast<double>(g(x, t)); }) {}

  /// A source that does.
  template <std::invocable<double, double, double> G>
  requires(!std::invocable<G, double, double>) explicit Forcing(G g)
      : g_(std::move(g)), depends_on_u_(true) {}

  /// A source that is called with many places at once, as suits an interpreter. `g(x, t, u)` turns each u
  /// into the source at that x.
  static Forcing on_arrays(std::function<void(std::span<const double>, double, std::span<double>)> g,
                           bool depends_on_u) {
    Forcing made([g](double x, double t, double u) {
      g({&x, 1}, t, {&u, 1});
      return u;
    });
    made.on_arrays_ = std::move(g);
    made.depends_on_u_ = depends_on_u;
    return made;
  }

  /// g.
  double operator()(double x, double t, double u) const { return g_(x, t, u); }

  /// Whether g takes u.
  bool depends_on_u() const { return depends_on_u_; }

  /// See `Described`. Files cannot tell one function from another, so give them a setting of your own.
  std::string description() const { return depends_on_u_ ? "Forcing{g(x, t, u)}" : "Forcing{g(x, t)}"; }

 private:
  friend struct detail::TermTraits<Forcing>;

  std::function<double(double, double, double)> g_;
  decltype(detail::AddedTerms::source_on_arrays) on_arrays_;
  bool depends_on_u_ = false;
};

/// @cond
template <>
struct detail::TermTraits<Forcing> {
  static constexpr const char* name = "forcing";
  static constexpr bool dissipative = false;

  static void add(const Forcing& term, AddedTerms& terms) {
    terms.source = term.g_;
    terms.source_on_arrays = term.on_arrays_;
    terms.source_takes_u = term.depends_on_u();
  }
};
/// @endcond

}  // namespace ono
