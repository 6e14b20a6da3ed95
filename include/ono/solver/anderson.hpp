#pragma once

#include <algorithm>
#include <span>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/invert.hpp>
#include <ono/detail/vector_ops.hpp>
#include <ono/solver/concept.hpp>
#include <ono/solver/stopping_rule.hpp>

namespace ono {
namespace detail {

inline constexpr int max_anderson_depth = 16;

/// Anderson's mixing: of all affine combinations of the latest images g, it takes the one whose residuals
/// r = g − x combine to the shortest vector.
template <class Real>
class AndersonMixer {
 public:
  static int vectors_for(int depth) { return 2 * (depth + 1); }

  explicit AndersonMixer(std::span<Vector<Real>> workspace)
      : slots_(std::ssize(workspace) / 2), residuals_(workspace.data()), images_(workspace.data() + slots_) {}

  /// Replaces x by the next iterate, and spoils `image`.
  void mix(Vector<Real>& x, Vector<Real>& image) {
    newest_ = seen_ % slots_;
    combine<Real>(1, image, -1, x, residuals_[newest_]);
    images_[newest_].swap(image);
    const Index depth = std::min(seen_++, slots_ - 1);
    if (depth > 0) {
      add_difference(depth);
    }

    Table<Real, max_anderson_depth, max_anderson_depth> inverse;
    for (Index i = 0; i < depth; ++i) {
      for (Index j = 0; j < depth; ++j) {
        inverse[i][j] = gram_[slot(i)][slot(j)];
      }
      inverse[i][i] += ridge * epsilon<Real>();
    }
    invert(inverse, depth);

    Array<Real, max_anderson_depth> amounts{};
    Array<const Real*, max_anderson_depth> differences{};
    for (Index i = 0; i < depth; ++i) {
      differences[i] = images_[slot(i)].data();
      for (Index j = 0; j < depth; ++j) {
        amounts[i] -= inverse[i][j] * overlaps_[slot(j)];
      }
    }
    for_each_pack<Real>(x.size(), [=, latest = images_[newest_].data(), out = x.data()](auto at) {
      auto sum = at(latest);
      for (Index i = 0; i < depth; ++i) {
        sum.add_product(at.all(amounts[i]), at(differences[i]));
      }
      at.store(out, sum);
    });
  }

 private:
  static constexpr int ridge = 100;  // Keeps the normal equations solvable when differences are dependent.

  /// Where the difference of this age is kept. Age 0 leads up to the newest iterate.
  Index slot(Index age) const { return wrap(newest_ - 1 - age, slots_); }

  /// Turns the previous iterate into its difference from the newest, scaled to a residual of unit length.
  void add_difference(Index depth) {
    const Index fresh = slot(0);
    const Real length = distance(residuals_[newest_], residuals_[fresh]);
    const Real factor = length > std::numeric_limits<Real>::min() ? Real(1 / length) : Real(0);
    for (Vector<Real>* vectors : {residuals_, images_}) {
      Real* const difference = vectors[fresh].data();
      for_each_pack<Real>(vectors->size(), [=, next = vectors[newest_].data()](auto at) {
        at.store(difference, at.all(factor) * (at(next) - at(difference)));
      });
    }
    for (Index age = 0; age < depth; ++age) {
      const Index other = slot(age);
      gram_[fresh][other] = gram_[other][fresh] = dot(residuals_[fresh], residuals_[other]);
      overlaps_[other] = age == 0 ? dot(residuals_[fresh], residuals_[newest_])
                                  : Real(overlaps_[other] + length * gram_[fresh][other]);
    }
  }

  Index slots_;
  Vector<Real>* residuals_;
  Vector<Real>* images_;
  Index seen_ = 0;
  Index newest_ = 0;
  Table<Real, max_anderson_depth + 1, max_anderson_depth + 1> gram_;  // Of the residuals' differences.
  Array<Real, max_anderson_depth + 1> overlaps_;                      // Of those with the newest residual.
};

}  // namespace detail

/// Preconditioned sweeps from a predicted start, with Anderson acceleration once they contract slowly.
/// The default.
struct Anderson {
  double tolerance = 0;      ///< The relative error to leave in a step. Zero iterates down to rounding.
  int max_iterations = 100;  ///< The step fails after this many.
  int depth = 5;             ///< How many earlier iterates are mixed in, from 0 to 16.

  /// Throws if an option is out of range.
  void validate() const {
    detail::require_solver_options(*this);
    detail::require(depth >= 0 && depth <= detail::max_anderson_depth, "the depth of Anderson is ", depth,
                    ", but must be between 0 and ", detail::max_anderson_depth);
  }

  /// See `SolverPolicy`.
  template <RealNumber Real>
  SolverResult solve(FixedPointProblem<Real>& problem, Vector<Real>& x) const {
    constexpr double slow_rate = 0.3;  // Below this, mixing costs more than the iterations that it saves.
    const auto workspace = problem.workspace(1 + detail::AndersonMixer<Real>::vectors_for(depth));
    Vector<Real>& image = workspace[0];
    detail::AndersonMixer<Real> mixer(workspace.subspan(1));
    StoppingRule<Real> rule(problem, max_iterations, tolerance);
    bool mixing = false;

    problem.predict(x);
    problem.sweep(x, image);
    while (!rule.stops_after(detail::distance(image, x))) {
      mixing = mixing || rule.rate() > slow_rate;
      mixing ? mixer.mix(x, image) : x.swap(image);
      problem.sweep(x, image);
    }
    x.swap(image);
    return rule.result();
  }

  /// See `Described`.
  std::string description() const {
    return detail::spelled("Anderson",
                           {{"tolerance", tolerance}, {"max_iterations", max_iterations}, {"depth", depth}});
  }
};

}  // namespace ono
