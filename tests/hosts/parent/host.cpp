// Two plug-ins make schemes, each on its own thread, while the host plans transforms on a third.

#include <atomic>
#include <cstdio>
#include <future>
#include <vector>

#include <dlfcn.h>
#include <fftw3.h>

namespace {

using Plugin = double (*)(int);

std::atomic<int> shared_loops = 0;

void run_in_turn(void* (*work)(char*), char* data, std::size_t size, int jobs, void* /*context*/) {
  shared_loops += jobs > 1 ? 1 : 0;
  for (int job = 0; job < jobs; ++job) {
    work(data + size * static_cast<std::size_t>(job));
  }
}

bool make_schemes(Plugin plugin) {
  bool right = true;
  for (int run = 0; run < 150; ++run) {
    right = plugin(32 + 2 * (run % 40)) < 1e-5 && right;
  }
  return right;
}

}  // namespace

int main() {
  const auto load = [](const char* path) {
    return reinterpret_cast<Plugin>(dlsym(dlopen(path, RTLD_NOW | RTLD_LOCAL), "error_of_a_step"));
  };
  const Plugin first = load("./libfirst.so");
  const Plugin second = load("./libsecond.so");

  fftw_init_threads();
  fftw_threads_set_callback(run_in_turn, nullptr);
  fftw_plan_with_nthreads(3);
  const bool right = first(1 << 15) < 1e-5;
  std::printf("threads %d, inherited %s\n", fftw_planner_nthreads(), shared_loops > 0 ? "yes" : "no");
  fftw_plan_with_nthreads(1);

  auto one = std::async(std::launch::async, make_schemes, first);
  auto other = std::async(std::launch::async, make_schemes, second);
  std::vector<double> values(512);
  for (int n = 0; one.wait_for(std::chrono::seconds(0)) != std::future_status::ready; ++n) {
    fftw_destroy_plan(fftw_plan_r2r_1d(32 + n % 400, values.data(), values.data(), FFTW_R2HC, FFTW_ESTIMATE));
  }
  std::printf("results %s\n", right && one.get() && other.get() ? "right" : "wrong");
}
