#pragma once

#include <atomic>
#include <cstdint>

#include <ono/core/state.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/time/fingerprint.hpp>

namespace ono::detail {

template <class Real>
class Call;

/// The calls of `step` and `advance` that are under way on one scheme.
template <class Real>
struct Calls {
  Calls() {
    static std::atomic<std::uint64_t> made;
    author = reinterpret_cast<std::uintptr_t>(this) + (++made << 40U);
  }

  Call<Real>* innermost = nullptr;
  std::uint64_t author;  // Tells this scheme from others.
};

/// One such call. It has the state to itself, except while an observer runs. A state that was edited since
/// the library last had it loses its past.
template <class Real>
class Call {
 public:
  Call(Calls<Real>& calls, BasicState<Real>& state) : calls_(calls), outer_(calls.innermost), state_(state) {
    require(
        outer_ == nullptr || outer_->lent_,
        "a policy called `step` or `advance` on its own scheme in the middle of a step; use another scheme");
    for (const Call* call = outer_; call != nullptr; call = call->outer_) {
      require(
          &call->state_ != &state,
          "an observer called `step` or `advance` on the state that it is watching; step a copy, or return "
          "false to stop the run first");
    }
    take_state();
    calls_.innermost = this;
  }

  ~Call() {
    if (!lent_) {
      take_fingerprint(state_);
    }
    calls_.innermost = outer_;
  }

  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  /// Runs the user's code, and returns whether that has edited the state.
  template <class Action>
  bool lend_state(const Action& action) {
    take_fingerprint(state_);
    const std::uint64_t before = state_.detail_memory.fingerprint;
    const Index size = state_.coefficients.size();
    lent_ = true;
    action();
    require(state_.coefficients.size() == size,
            "an observer changed the size of the state that it is watching");
    lent_ = false;
    return take_state() || state_.detail_memory.fingerprint != before;
  }

 private:
  bool take_state() {
    const bool edited = !is_unedited(state_);
    if (edited) {
      forget_the_past(state_);
    }
    return edited;
  }

  Calls<Real>& calls_;
  Call* outer_;
  BasicState<Real>& state_;
  bool lent_ = false;
};

}  // namespace ono::detail
