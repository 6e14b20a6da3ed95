#pragma once

#include <algorithm>
#include <complex>
#include <concepts>
#include <cstdint>
#include <memory>
#include <mutex>
#include <stdexcept>

#include <fftw3.h>

#include <ono/detail/base/parallel.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/fft/fftw_planner.hpp>
#include <ono/detail/fft/real_by_complex.hpp>

namespace ono::detail {

/// FFTW's functions for one precision.
template <class Real>
struct FftwApi;

#define ONO_DETAIL_FFTW_API(REAL, PREFIX)                                    \
  template <>                                                                \
  struct FftwApi<REAL> {                                                     \
    using Plan = PREFIX##plan;                                               \
    using Complex = PREFIX##complex;                                         \
    static constexpr auto plan_r2c = &PREFIX##plan_dft_r2c_1d;               \
    static constexpr auto plan_c2r = &PREFIX##plan_dft_c2r_1d;               \
    static constexpr auto plan_c2c = &PREFIX##plan_dft_1d;                   \
    static constexpr auto execute_r2c = &PREFIX##execute_dft_r2c;            \
    static constexpr auto execute_c2r = &PREFIX##execute_dft_c2r;            \
    static constexpr auto execute_c2c = &PREFIX##execute_dft;                \
    static FftwThreads threads() { return ONO_DETAIL_FFTW_THREADS(PREFIX); } \
    static constexpr auto destroy = &PREFIX##destroy_plan;                   \
  }
ONO_DETAIL_FFTW_API(float, fftwf_);
ONO_DETAIL_FFTW_API(double, fftw_);
ONO_DETAIL_FFTW_API(long double, fftwl_);
#undef ONO_DETAIL_FFTW_API

/// FFTW's transform between `Sample`, real or complex, and complex coefficients.
template <class Real, class Sample>
class FftwPlan {
  using Api = FftwApi<Real>;
  using Complex = std::complex<Real>;
  static constexpr bool real = std::same_as<Sample, Real>;

 public:
  template <class Policy>
  FftwPlan(const Policy& policy, Index n) : samples_(n), spectrum_(real ? n / 2 + 1 : n) {
    const int length = static_cast<int>(n);
    const unsigned effort = policy.measure ? FFTW_MEASURE : FFTW_ESTIMATE;
    const FftwPlanning planning(Api::threads(), current_threads.fft_may_share ? threads_for(n) : 1);
    if constexpr (real) {
      forward_ = Api::plan_r2c(length, samples_.data(), raw(spectrum_.data()), effort);
      backward_ = Api::plan_c2r(length, raw(spectrum_.data()), samples_.data(), effort);
    } else {
      forward_ = Api::plan_c2c(length, raw(samples_.data()), raw(spectrum_.data()), FFTW_FORWARD, effort);
      backward_ = Api::plan_c2c(length, raw(spectrum_.data()), raw(samples_.data()), FFTW_BACKWARD, effort);
    }
    if (forward_ == nullptr || backward_ == nullptr) {
      throw std::runtime_error(message("FFTW could not plan a transform of length ", n));
    }
  }

  ~FftwPlan() {
    const std::lock_guard lock(detail_process::fftw_planner_mutex);
    Api::destroy(forward_);
    Api::destroy(backward_);
  }

  FftwPlan(const FftwPlan&) = delete;
  FftwPlan& operator=(const FftwPlan&) = delete;

  void forward(const Sample* in, Complex* out) {
    // An out-of-place forward transform leaves its input as it was.
    execute(const_cast<Sample*>(in), samples_, out, spectrum_, [this](Sample* from, Complex* to) {
      if constexpr (real) {
        Api::execute_r2c(forward_, from, raw(to));
      } else {
        Api::execute_c2c(forward_, raw(from), raw(to));
      }
    });
  }

  void backward(Complex* in, Sample* out) {
    execute(in, spectrum_, out, samples_, [this](Complex* from, Sample* to) {
      if constexpr (real) {
        Api::execute_c2r(backward_, raw(from), to);
      } else {
        Api::execute_c2c(backward_, raw(from), raw(to));
      }
    });
  }

 private:
  static typename Api::Complex* raw(Complex* z) { return reinterpret_cast<typename Api::Complex*>(z); }

  /// A plan may run on other arrays only if they are aligned like its own. Others go through those.
  template <class In, class Out, class Run>
  static void execute(In* in, Vector<In>& own_in, Out* out, Vector<Out>& own_out, const Run& run) {
    const auto usable = [](const void* array, const void* own) {
      constexpr std::uintptr_t alignment = 16;
      return (reinterpret_cast<std::uintptr_t>(array) - reinterpret_cast<std::uintptr_t>(own)) % alignment ==
             0;
    };
    if (!usable(in, own_in.data())) {
      std::copy_n(in, own_in.size(), own_in.data());
      in = own_in.data();
    }
    Out* const target = usable(out, own_out.data()) ? out : own_out.data();
    run(in, target);
    if (target != out) {
      std::copy_n(target, own_out.size(), out);
    }
  }

  Vector<Sample> samples_;
  Vector<Complex> spectrum_;
  typename Api::Plan forward_;
  typename Api::Plan backward_;
};

/// FFTW's real transform. For an odd length that one allocates on every call, so the complex one, which is no
/// slower there, stands in.
template <class Real>
class FftwRealPlan {
  using Complex = std::complex<Real>;
  using Even = FftwPlan<Real, Real>;
  using Odd = RealByComplex<Real, FftwPlan<Real, Complex>>;

 public:
  template <class Policy>
  FftwRealPlan(const Policy& policy, Index n) {
    if (n % 2 == 0) {
      even_ = std::make_unique<Even>(policy, n);
    } else {
      odd_ = std::make_unique<Odd>(policy, n);
    }
  }

  void forward(const Real* in, Complex* out) { even_ ? even_->forward(in, out) : odd_->forward(in, out); }
  void backward(Complex* in, Real* out) { even_ ? even_->backward(in, out) : odd_->backward(in, out); }

 private:
  std::unique_ptr<Even> even_;
  std::unique_ptr<Odd> odd_;
};

}  // namespace ono::detail
