// Is compiled twice, with and without AVX, and linked into one program. Each unit has a thread that writes
// runs and plans transforms.

#include <cstdio>
#include <mutex>
#include <string>
#include <thread>

#include <ono/detail/fft/fftw_planner.hpp>
#include <ono/io/run_file.hpp>

void UNIT(const std::string& name) {
  for (int round = 0; round < 300; ++round) {
    ono::RunFile file(name, ono::Vector<double>::LinSpaced(8, 0, 1), {});
    file.append(round, ono::Vector<double>::Ones(8), {});
    file.times();
    const ono::detail::FftwPlanning planning({}, 1);
    const int length = 3 + round;
    fftw_complex* const data = fftw_alloc_complex(static_cast<std::size_t>(length));
    fftw_destroy_plan(fftw_plan_dft_1d(length, data, data, FFTW_FORWARD, FFTW_ESTIMATE));
    fftw_free(data);
  }
}

#ifdef __AVX__
void narrow(const std::string& name);

int main() {
  std::thread other(narrow, "narrow.nc");
  UNIT("wide.nc");
  other.join();
  std::puts("both done");
}
#endif
