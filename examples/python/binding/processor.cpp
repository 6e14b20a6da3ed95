// Tells the package which of its modules this processor can run.

#include <nanobind/nanobind.h>

NB_MODULE(_processor, module) {  // NOLINT(performance-unnecessary-value-param): the macro takes it so.
#if defined(__x86_64__) && defined(__GNUC__)
  module.attr("has_avx2") = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  module.attr("has_avx2") = false;
#endif
}
