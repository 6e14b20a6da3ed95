#include <ono/threads/threads.hpp>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace threads_test {
using namespace support;

static_assert(std::same_as<ono::DefaultFft, ono::Fftw>);

using Threaded = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Threads>;

template <class Domain>
void expect_the_same_run(const Domain& domain) {
  const ono::Soliton soliton{0.5, 3};
  const ono::AdvanceOptions options{.until = 0.02, .max_step = 0.01};
  Threaded one(domain, ono::Threads{1});
  Threaded three(domain, ono::Threads{3});
  const auto state = run(three, soliton, options);
  EXPECT_LT(difference(state, run(one, soliton, options)), 1e-12);
  EXPECT_NEAR(three.evaluate(state, 2.0), soliton(2.0, 0.02), 1e-6);
}

TEST(SlowThreads, GiveTheSameRunAsOne) {
  expect_the_same_run(ono::TruncatedLine{-500, 500, 30000});
  expect_the_same_run(ono::Periodic{-500, 500, 30011});
}

TEST(Threads, RefuseABadCount) {
  EXPECT_THAT([] { Threaded(wave_domain(8), ono::Threads{0}); }, refuses("threads is 0"));
}

}  // namespace threads_test
