#pragma once

// Include this to use `Precision<T>` with a fixed-precision type of Boost.Multiprecision that has no
// expression templates, such as `boost::multiprecision::cpp_bin_float_50` or `cpp_bin_float_quad`.

#include <type_traits>

#include <Eigen/Core>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/eigen.hpp>
#include <boost/version.hpp>

#include <ono/precision/precision.hpp>

// Older versions of Boost take any class with a `const_iterator` for a container of bytes, and then fail
// on Eigen's matrices, where that is `void`.
#if BOOST_VERSION < 107700
namespace boost::multiprecision::detail {

template <class T>
requires std::is_void_v<typename T::const_iterator>
struct is_byte_container<T> : std::false_type {
};

}  // namespace boost::multiprecision::detail
#endif
