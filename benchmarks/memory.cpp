// The peak resident memory of set-up, projection and steps, from Linux's own account.

#include <fstream>
#include <string>

#include <malloc.h>

#include "benchmarks/measure.hpp"

namespace memory {

double status_bytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != field) {
  }
  double kibibytes = std::numeric_limits<double>::quiet_NaN();
  status >> kibibytes;
  return 1024 * kibibytes;
}

template <class Domain>
void peak_memory(benchmark::State& state) {
  using Scheme = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>>;
  constexpr int elements = 1 << 20;
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;  // Forgets the peak so far.
  const double before = status_bytes("VmRSS:");
  measure::SolitonRun run(Scheme(Domain{-51200, 51200, elements}), 1);
  const double time = run.seconds_per_step();
  measure::report(state, time, run.error(), 1e-3);
  state.counters["bytes_per_element"] = (status_bytes("VmHWM:") - before) / elements;
}

BENCHMARK(peak_memory<ono::Periodic>)->Apply(measure::self_timed);
BENCHMARK(peak_memory<ono::TruncatedLine>)->Apply(measure::self_timed);

}  // namespace memory
