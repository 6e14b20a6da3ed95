// Eigen calls malloc itself, so this program counts there, by standing in for glibc's. It therefore has an
// executable of its own, and no sanitizer.

#include <cstddef>

#include <ono/fft/fftw.hpp>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace allocation_test {
std::size_t allocations = 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier,readability-*): these names are glibc's.
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept {
  ++allocation_test::allocations;
  return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept {
  ++allocation_test::allocations;
  return __libc_calloc(count, size);
}

void* memalign(std::size_t alignment, std::size_t size) noexcept {
  ++allocation_test::allocations;
  return __libc_memalign(alignment, size);
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-*)

namespace allocation_test {
using namespace support;

template <class S, class Domain>
void expect_none_after_the_first_step(const Domain& domain) {
  using Options = ono::AdvanceOptions;
  for (const Options& options :
       {Options{.until = 1, .max_step = 0.1}, Options{.until = 3, .tolerance = 1e-5}}) {
    const std::size_t at_start = allocations;
    S scheme(domain);
    auto state = scheme.project(ono::Soliton{0.5}.at(0));
    scheme.advance(state, options, [](const ono::State&) { return false; });
    const std::size_t after_first = allocations;
    const ono::Report report = scheme.advance(state, options);
    scheme.step(state, 0.03);
    EXPECT_EQ(allocations, after_first);
    EXPECT_GT(after_first, at_start);
    EXPECT_GT(report.steps, 1);
  }
}

TEST(Allocation, NoneInAStepAfterTheFirst) {
  const ono::TruncatedLine line{-20, 20, 128};
  expect_none_after_the_first_step<Paper>(line);
  expect_none_after_the_first_step<Paper>(ono::Periodic{-20, 20, 127});
  expect_none_after_the_first_step<ono::Galerkin<ono::Hermite3, ono::Picard>>(line);
  expect_none_after_the_first_step<ono::Galerkin<ono::Hermite3, ono::Newton>>(line);
  expect_none_after_the_first_step<Spectral>(ono::Periodic{-20, 20, 512});
  expect_none_after_the_first_step<Exponential>(ono::Periodic{-20, 20, 512});
  expect_none_after_the_first_step<Line>(ono::WholeLine{0, 3, 128});
  expect_none_after_the_first_step<ono::Galerkin<ono::Fourier, ono::Fftw>>(ono::Periodic{-20, 20, 512});
  expect_none_after_the_first_step<ono::Galerkin<ono::Hermite3, ono::Fftw>>(ono::Periodic{-20, 20, 135});
}

TEST(Allocation, NoneInADenseStepOfTheSameLength) {
  ono::Galerkin<ono::Hermite3, ono::QuadratureHilbert> scheme(ono::TruncatedLine{-20, 20, 128});
  auto state = scheme.project(ono::Soliton{0.5}.at(0));
  scheme.step(state, 0.1);
  const std::size_t after_first = allocations;
  scheme.step(state, 0.1);
  EXPECT_EQ(allocations, after_first);
}

}  // namespace allocation_test
