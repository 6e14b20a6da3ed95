#pragma once

#include <cmath>
#include <exception>
#include <functional>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail {

/// Calls the user's functions during a step, and names the place where one fails.
struct UserCalls {
  /// `place` is the parts of a message. `may_overflow` lets an infinity pass, for the solver to deal with.
  template <class Function, class... Place>
  double operator()(const Function& function, bool may_overflow, const Place&... place) const {
    double value = 0;
    try {
      value = function();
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

  /// A coefficient of `Varying`.
  double coefficient(const char* name, const std::function<double(double)>& function, double t) const {
    return function ? (*this)([&] { return function(t); }, false, "the varying ", name, " at t = ", t) : 1;
  }

  template <class Forcing>
  double source(const Forcing& g, double x, double t, double u) const {
    const auto call = [&] { return g(x, t, u); };
    if (!g.depends_on_u()) {
      return (*this)(call, false, "the forcing at x = ", x, ", t = ", t);
    }
    return is_finite(u) ? (*this)(call, true, "the forcing at x = ", x, ", t = ", t, ", u = ", u) : u;
  }

  double time = 0;  // Where the step starts.
  double step = 0;

 private:
  template <class... Parts>
  TermError failure(const Parts&... parts) const {
    return {message(parts..., "; the state is at t = ", time), time, abs(step) / 2};
  }
};

}  // namespace ono::detail
