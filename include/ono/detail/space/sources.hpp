#pragma once

#include <algorithm>
#include <vector>

#include <ono/detail/space/user_functions.hpp>

namespace ono::detail {

/// The source g of a system, tested against its basis. The iteration comes back to the same times, so a
/// source that does not take u is kept for the step.
template <class Real>
class SourceLoads {
 public:
  void forget() { kept_ = 0; }

  template <class Plain>
  const Real* at(const TimeOf<Real>& time, const Real* u, Plain& system, const AddedTerms& terms,
                 const UserCalls& calls) {
    Index slot = std::find(times_.begin(), times_.begin() + kept_, time) - times_.begin();
    if (slot == kept_) {
      slot = std::min(slot, most_kept - 1);
      loads_[slot].resize(system.size());
      evaluate(static_cast<double>(time), u, system, terms, calls, loads_[slot].data());
      times_[slot] = time;
      kept_ = terms.source_takes_u ? 0 : slot + 1;
    }
    return loads_[slot].data();
  }

  /// A system asks for g point by point. For a source on arrays, a first round only notes the points.
  template <class Plain>
  void evaluate(double t, const Real* u, Plain& system, const AddedTerms& terms, const UserCalls& calls,
                Real* out) {
    places_.clear();
    values_.clear();
    std::size_t next = 0;
    for (bool notes = static_cast<bool>(terms.source_on_arrays);; notes = false) {
      const auto g = [&](const Real& x, const Real& value) {
        if (notes) {
          places_.push_back(static_cast<double>(x));
          values_.push_back(static_cast<double>(value));
          return Real(0);
        }
        return Real(values_.empty()
                        ? calls.source(terms, static_cast<double>(x), t, static_cast<double>(value))
                        : values_[next++]);
      };
      system.source(g, u, out);
      if (!notes) {
        return;
      }
      calls.sources(terms, places_, t, values_);
    }
  }

 private:
  static constexpr Index most_kept = 10;  // The stages of a step, and its ends.

  Index kept_ = 0;
  Array<TimeOf<Real>, most_kept> times_{};
  Array<Vector<Real>, most_kept> loads_;
  std::vector<double> places_;
  std::vector<double> values_;
};

}  // namespace ono::detail
