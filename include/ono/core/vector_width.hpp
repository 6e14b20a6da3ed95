#pragma once

// The library's private code uses the widest vector registers that the compiler may. Each width has a
// namespace of its own, so that translation units with different flags share none of that code.
#if defined(__AVX512F__)
#define ONO_DETAIL_REGISTER_BYTES 64
#define ONO_DETAIL_WIDTH avx512
#elif defined(__AVX__)
#define ONO_DETAIL_REGISTER_BYTES 32
#define ONO_DETAIL_WIDTH avx
#else
#define ONO_DETAIL_REGISTER_BYTES 16
#define ONO_DETAIL_WIDTH narrow_registers
#endif

// Every later `namespace ono::detail` reopens this one, so each header includes this file before it has any.
namespace ono {
inline namespace ONO_DETAIL_WIDTH {
namespace detail {}
}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
