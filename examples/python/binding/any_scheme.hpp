#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include <ono/ono.hpp>

#include "equations.hpp"

// The paper's scheme as it stands, and one more whose policies are all chosen at run time.
namespace binding {

/// Benjamin–Ono, KdV, extended KdV or fractional KdV.
struct PowerLaw {
  static constexpr int flux_degree = 3;

  double flux(double u) const { return (nonlinearity / 2 + cubic / 3 * u) * u * u; }
  double symbol(double k) const { return dispersion * std::pow(k, order) - speed; }
  double dispersion_order() const { return order; }

  double order = 1;
  double cubic = 0;
  double speed = 0;
  double nonlinearity = 1;
  double dispersion = 1;
};

/// Calls `visit(term)` for each that does something.
template <class Visit>
void for_each_term(const Terms& terms, const Visit& visit) {
  const auto if_so = [&](bool acts, const auto& term) {
    if (acts) {
      visit(ono::detail::validated(term));
    }
  };
  const ono::Varying& varying = terms.varying;
  if_so(terms.damping.rate != 0, terms.damping);
  if_so(terms.drag.rate != 0, terms.drag);
  if_so(varying.nonlinearity || varying.dispersion || varying.cubic || varying.drag, varying);
  if_so(terms.absorbs, ono::Absorbing{});
  if (terms.forcing) {
    visit(*terms.forcing);
  }
}

}  // namespace binding

template <>
struct ono::detail::TermTraits<binding::Terms> {
  static constexpr const char* name = "terms";
  static constexpr bool dissipative = true;

  static void add(const binding::Terms& given, AddedTerms& terms) {
    binding::for_each_term(given, [&]<class T>(const T& term) { TermTraits<T>::add(term, terms); });
  }
};

namespace binding {

using PapersScheme = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>>;
using OtherScheme =
    ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>, ono::FunctionWeight, PowerLaw, Terms>;

struct AnyScheme {
  std::variant<PapersScheme, OtherScheme> scheme;
  ono::SetUp set_up;
};

/// The weight of this name. `given` has its radius, or the user's two functions.
inline ono::FunctionWeight named_weight(const std::string& name, const nb::tuple& given,
                                        const ono::TruncatedLine& line, bool is_line, double dispersion,
                                        std::string& description) {
  description = name;
  if (name == "FunctionWeight") {
    return {of_time(given[0]), of_time(given[1])};
  }
  if (name == "CutoffWeight") {
    const auto cutoff = ono::detail::validated(ono::CutoffWeight{nb::cast<double>(given[0])});
    description = cutoff.description();
    return {[cutoff](double x) { return cutoff.value(x); },
            [cutoff](double x) { return cutoff.derivative(x); }};
  }
  if (name == "Unweighted" || !is_line) {
    return {[](double) { return 1; }, [](double) { return 0; }};
  }
  const double slope = dispersion >= 0 ? 1 : -1;
  const double zero = (dispersion >= 0 ? line.a : line.b) - slope * (line.b - line.a) / 10;
  return {[=](double x) { return slope * (x - zero); }, [=](double) { return slope; }};
}

/// `fields` are those of the equation's struct, which end with c, α and β.
inline AnyScheme make_scheme(bool is_line, double a, double b, ono::Index elements, const std::string& name,
                             const std::vector<double>& fields, const std::string& weight_name,
                             const nb::tuple& of_weight, const Terms& terms) {
  const std::string equation = named_equation(name, fields).description();
  const PowerLaw law{name == "BenjaminOno"     ? 1
                     : name == "FractionalKdV" ? fields.front()
                                               : 2,
                     name == "ExtendedKdV" ? fields.front() : 0, fields.at(fields.size() - 3),
                     fields.at(fields.size() - 2), fields.back()};
  const ono::TruncatedLine line{a, b, elements};
  ono::SetUp words{{"equation", equation}};
  const ono::FunctionWeight weight =
      named_weight(weight_name, of_weight, line, is_line, law.dispersion, words["weight"]);
  bool is_papers = name == "BenjaminOno" && weight_name == "AffineWeight";
  for_each_term(terms, [&]<class T>(const T& term) {
    words[ono::detail::TermTraits<T>::name] = term.description();
    is_papers = false;
  });
  const auto make = [&]<class Scheme>(std::type_identity<Scheme>, const auto&... policies) {
    Scheme scheme = is_line ? Scheme(line, policies...) : Scheme(ono::Periodic{a, b, elements}, policies...);
    words.insert(scheme.set_up().begin(), scheme.set_up().end());
    words.erase("terms");
    return AnyScheme{std::move(scheme), words};
  };
  return without_gil([&] {
    return is_papers ? make(std::type_identity<PapersScheme>{},
                            ono::BenjaminOno{law.speed, law.nonlinearity, law.dispersion})
                     : make(std::type_identity<OtherScheme>{}, weight, law, terms);
  });
}

}  // namespace binding
