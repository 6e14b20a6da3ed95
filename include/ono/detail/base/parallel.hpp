#pragma once

#include <algorithm>

#include <ono/core/scalar.hpp>

namespace ono::detail {

inline constexpr int max_threads = 256;

/// The threads that a scheme may use. It holds plain function pointers, so that the core has no OpenMP
/// in it and means the same in every translation unit.
struct ThreadGroup {
  using Task = void (*)(const void* context, int part);

  int threads = 1;
  void (*run)(int parts, Task task, const void* context) = nullptr;
  bool fft_may_share = false;  // Whether FFTW has started its own.
};

/// The group of the scheme that the calling thread is working for.
inline thread_local ThreadGroup current_threads;

/// Makes a group the current one for a scope.
class ThreadGroupScope {
 public:
  explicit ThreadGroupScope(const ThreadGroup& group) : outer_(current_threads) { current_threads = group; }
  ~ThreadGroupScope() { current_threads = outer_; }
  ThreadGroupScope(const ThreadGroupScope&) = delete;
  ThreadGroupScope& operator=(const ThreadGroupScope&) = delete;

 private:
  ThreadGroup outer_;
};

/// How many threads share a loop: a short one is done before a second thread has woken.
inline int threads_for(Index count) {
  constexpr Index least_share = 8192;
  return static_cast<int>(std::clamp<Index>(count / least_share, 1, current_threads.threads));
}

/// Calls `body(part)` for each part on a thread of its own, which does not share its loops any further.
template <class Body>
void for_each_part(int parts, const Body& body) {
  if (parts == 1) {
    body(0);
    return;
  }
  const ThreadGroup::Task task = [](const void* context, int part) {
    const ThreadGroupScope alone(ThreadGroup{});
    (*static_cast<const Body*>(context))(part);
  };
  current_threads.run(parts, task, &body);
}

using RangeTask = void (*)(const void* body, Index begin, Index end, int part);

inline void share_ranges(Index count, int parts, RangeTask task, const void* body) {
  constexpr Index alignment = 64;
  const Index share = (count / parts / alignment + 1) * alignment;
  for_each_part(parts, [&](int part) {
    task(body, std::min(part * share, count), std::min((part + 1) * share, count), part);
  });
}

/// Out of line, so that a loop is compiled once for one thread and for several.
template <class Body>
[[gnu::noinline]] void run_range(const void* body, Index begin, Index end, int part) {
  // No store can alias a temporary copy, so its captures stay in registers.
  Body{*static_cast<const Body*>(body)}(begin, end, part);
}

/// Calls `body(begin, end, part)` on consecutive ranges that cover [0, count), one for each thread.
template <class Body>
void for_each_range(Index count, const Body& body) {
  const int parts = threads_for(count);
  parts == 1 ? run_range<Body>(&body, 0, count, 0) : share_ranges(count, parts, &run_range<Body>, &body);
}

}  // namespace ono::detail
