#pragma once

#include <algorithm>
#include <cmath>
#include <exception>
#include <functional>
#include <limits>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/space/added_terms.hpp>

namespace ono::detail {

/// For a look ahead. A function that fails there is left for the steps to report, which know the state.
template <class Call>
double or_zero(const Call& call) {
  try {
    const double value = call();
    return is_finite(value) ? value : 0;
  } catch (...) {
    return 0;
  }
}

/// Times between which the user's functions do not jump. Outside them they are taken to keep their values, so
/// that a step which starts or ends on a jump sees only its own side.
struct SmoothTimes {
  double operator()(double t) const { return std::clamp(t, earliest, latest); }

  double earliest = std::numeric_limits<double>::lowest();
  double latest = std::numeric_limits<double>::max();
};

/// Calls the user's functions during a step, and names the place where one fails.
struct UserCalls {
  /// `place` is the parts of a message. `may_overflow` lets an infinity pass, for the solver to deal with.
  template <class Function, class... Place>
  double operator()(const Function& function, bool may_overflow, const Place&... place) const {
    double value = 0;
    try {
      value = function();
    } catch (const TermError&) {
      throw;
    } catch (const std::exception& error) {
      std::throw_with_nested(failure(place..., " threw: ", error.what()));
    } catch (...) {
      std::throw_with_nested(failure(place..., " threw"));
    }
    if (!is_finite(value) && !(may_overflow && abs(value) > 1)) {
      throw failure(place..., " is ", value, ", but must be finite");
    }
    return value;
  }

  double coefficient(const char* name, const std::function<double(double)>& function, double t) const {
    return function ? (*this)([&] { return function(smooth(t)); }, false, "the varying ", name, " at t = ", t)
                    : 1;
  }

  double source(const AddedTerms& terms, double x, double t, double u) const {
    const auto call = [&] { return terms.source(x, smooth(t), u); };
    if (!terms.source_takes_u) {
      return (*this)(call, false, "the forcing at x = ", x, ", t = ", t);
    }
    return is_finite(u) ? (*this)(call, true, "the forcing at x = ", x, ", t = ", t, ", u = ", u) : u;
  }

  double rate(const char* name, const AddedTerms::Rate& term, double t) const {
    return term.rate == 0 ? 0 : term.rate * coefficient(name, term.factor, t);
  }

  /// Turns each u into g, by `source_on_arrays`.
  void sources(const AddedTerms& terms, std::span<const double> x, double t, std::span<double> u) const {
    const bool may_overflow = terms.source_takes_u;
    if (may_overflow && !std::all_of(u.begin(), u.end(), is_finite<double>)) {
      return;
    }
    (*this)([&] { return terms.source_on_arrays(x, smooth(t), u), 0.0; }, false, "the forcing at t = ", t);
    for (std::size_t j = 0; j < x.size(); ++j) {
      (*this)([&] { return u[j]; }, may_overflow, "the forcing at x = ", x[j], ", t = ", t);
    }
  }

  double time = 0;  // Where the step starts.
  double step = 0;
  SmoothTimes smooth{};

 private:
  template <class... Parts>
  TermError failure(const Parts&... parts) const {
    return {message(parts..., "; the state is at t = ", time), time, abs(step) / 2, StepFailure::term};
  }
};

}  // namespace ono::detail
