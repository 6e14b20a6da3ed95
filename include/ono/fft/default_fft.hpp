#pragma once

#include <ono/core/vector_width.hpp>

// The target ono::fftw defines ONO_USE_FFTW. Each choice has a namespace of its own for the classes that
// depend on it, so that translation units which choose differently may be linked together.
#ifdef ONO_USE_FFTW
#include <ono/fft/fftw.hpp>
#define ONO_DETAIL_BACK_END with_fftw
#else
#define ONO_DETAIL_BACK_END with_eigen_fft
#endif

#include <ono/fft/eigen_fft.hpp>

namespace ono {
inline namespace ONO_DETAIL_WIDTH {
inline namespace ONO_DETAIL_BACK_END {

/// The FFT back end of a scheme that names none: `Fftw` if the target `ono::fftw` is linked, else `EigenFft`.
#ifdef ONO_USE_FFTW
using DefaultFft = Fftw;
#else
using DefaultFft = EigenFft;
#endif

}  // namespace ONO_DETAIL_BACK_END
}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
