#pragma once

#include <algorithm>
#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <variant>

#include <nanobind/eigen/dense.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <ono/core/vectorised.hpp>
#include <ono/io/samples.hpp>

// How the library, which runs without the GIL, calls back into Python.
namespace binding {

namespace nb = nanobind;
using Vector = ono::Vector<double>;
using Numbers = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

inline std::vector<double> list_of(const Numbers& numbers) {
  return {numbers.data(), numbers.data() + numbers.size()};
}

inline Vector vector_of(std::span<const double> numbers) {
  return Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers));
}

/// The library passes over a function that fails where it only looks ahead. Ctrl-C must not get lost in that
/// way, so it is kept here until the call returns.
inline thread_local std::exception_ptr interruption;

/// A Python function that can be copied, called and destroyed without the GIL.
class Callback {
 public:
  explicit Callback(nb::handle function)
      : function_(new nb::object(nb::borrow(function)), [](const nb::object* object) {
          const nb::gil_scoped_acquire gil;
          delete object;
        }) {}

  /// `use(function)` has the GIL.
  template <class Use>
  auto with_gil(const Use& use) const {
    if (interruption) {
      std::rethrow_exception(interruption);
    }
    const nb::gil_scoped_acquire gil;
    try {
      return use(*function_);
    } catch (const nb::python_error& error) {
      interruption = error.matches(PyExc_Exception) ? nullptr : std::current_exception();
      throw;
    }
  }

  /// The function takes these arguments, and gives an array as long as `out`.
  template <class... Arguments>
  void fill(std::span<double> out, const Arguments&... arguments) const {
    with_gil([&](const nb::object& function) {
      const auto values = nb::cast<Numbers>(function(converted(arguments)...));
      if (values.size() != out.size()) {
        throw nb::value_error("a function must give one value for each point");
      }
      std::copy_n(values.data(), out.size(), out.begin());
    });
  }

 private:
  static Vector converted(std::span<const double> numbers) { return vector_of(numbers); }
  static double converted(double number) { return number; }

  std::shared_ptr<const nb::object> function_;
};

inline ono::Vectorised vectorised(nb::handle function) {
  return ono::Vectorised::on_arrays([call = Callback(function)](std::span<double> x) { call.fill(x, x); });
}

inline std::function<double(double)> of_time(nb::handle function) {
  if (function.is_none()) {
    return {};
  }
  return [call = Callback(function)](double t) {
    return call.with_gil([t](const nb::object& f) { return static_cast<double>(nb::float_(f(t))); });
  };
}

/// A function, or a tuple of x, u and their spread.
inline std::variant<ono::Samples, ono::Vectorised> function_or_samples(nb::handle data) {
  if (!nb::isinstance<nb::tuple>(data)) {
    return vectorised(data);
  }
  const auto [x, u, spread] = nb::cast<std::tuple<Numbers, Numbers, double>>(data);
  return ono::Samples{list_of(x), list_of(u), spread};
}

/// Calls Python with the progress of a run: always if it is watched, and else now and then, for its signals.
class Watch {
 public:
  Watch(nb::handle function, bool always) : call_(function), always_(always) {}

  template <class... Arguments>
  void operator()(const Arguments&... arguments) {
    constexpr std::chrono::milliseconds interval(50);
    const auto now = std::chrono::steady_clock::now();
    if (always_ || interruption || now - latest_ > interval) {
      latest_ = now;
      call_.with_gil([&](const nb::object& function) { function(arguments...); });
    }
  }

 private:
  Callback call_;
  bool always_;
  std::chrono::steady_clock::time_point latest_ = std::chrono::steady_clock::now();
};

template <class Work>
auto without_gil(const Work& work) {
  const auto raise_interruption = [] {
    if (interruption) {
      std::rethrow_exception(std::exchange(interruption, nullptr));
    }
  };
  interruption = nullptr;
  try {
    const nb::gil_scoped_release released;
    auto result = work();
    raise_interruption();
    return result;
  } catch (...) {
    raise_interruption();
    throw;
  }
}

void add_scheme(nb::module_& module);

}  // namespace binding
