#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <span>
#include <type_traits>
#include <utility>

#include <ono/core/scalar.hpp>

namespace ono {

/// A function of one number that the library calls with many points at once. Any `double f(double)` converts
/// to it. Make one by `on_arrays` where a call is costly, as into an interpreter.
class Vectorised {
 public:
  /// Keeps a copy of f.
  template <class F>
  requires(!std::same_as<F, Vectorised> && FunctionOf<F, double>) Vectorised(F f)
      : replace_([f = std::move(f)](std::span<double> x) mutable {
          std::transform(x.begin(), x.end(), x.begin(),
                         [&](double point) { return static_cast<double>(f(point)); });
        }) {}

  /// `replace(x)` turns each of the points into the value there.
  static Vectorised on_arrays(std::function<void(std::span<double>)> replace) {
    Vectorised made;
    made.replace_ = std::move(replace);
    return made;
  }

  /// Turns each of the points into the value there.
  void replace(std::span<double> x) const { replace_(x); }

  /// The value at one point.
  double operator()(double x) const {
    replace_({&x, 1});
    return x;
  }

  /// The values at many.
  Vector<double> values(Vector<double> x) const {
    replace_({x.data(), static_cast<std::size_t>(x.size())});
    return x;
  }

 private:
  Vectorised() = default;

  std::function<void(std::span<double>)> replace_;
};

}  // namespace ono
