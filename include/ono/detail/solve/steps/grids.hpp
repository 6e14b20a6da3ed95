#pragma once

#include <limits>
#include <memory>

#include <ono/detail/problem/scales.hpp>
#include <ono/detail/solve/steps/ends.hpp>
#include <ono/detail/solve/steps/pass_plan.hpp>

namespace ono::detail {

/// How two passes differ at a time that both have reached. Each figure is an L² norm.
struct Comparison {
  double difference = 0;
  double norm = 0;       // Of the finer result.
  double of_period = 0;  // What the finer one lacks, as far as that is known, since its circle is finite.
  Array<double, 2> beyond_core{};  // Of u just left of the part that is compared, and just right of it.
};

/// The circles of the coarse and the fine pass, how the two are compared, and how the circles are refined. On
/// a `Circle` both are the user's, as in this class. A `Geometry` makes its own.
class Grids {
 public:
  explicit Grids(const ProblemScales& its_scales) : scales(its_scales) {}
  Grids(const Grids&) = delete;
  Grids& operator=(const Grids&) = delete;
  virtual ~Grids() = default;

  virtual Interval circle(bool /*is_fine*/) const { return scales.first_circle; }
  virtual std::unique_ptr<Ends> ends(const PassPlan&) const { return std::make_unique<Ends>(scales.problem); }

  /// The unknowns that the ends need, if the modes may leave out this fraction of u.
  virtual double least_size(double /*fraction*/) const { return 0; }

  /// How long the passes may go on from a time without a comparison.
  virtual double longest_unwatched(double) const { return std::numeric_limits<double>::max(); }

  virtual Comparison compare(const Modes& coarse, const Modes& fine, double /*time*/) const {
    const double root = sqrt(circle(true).length());
    return {root * root_mean_square(coarse, fine), root * root_mean_square(fine)};
  }

  /// The error of the finer circle over the difference of the two.
  virtual double error_per_difference() const { return 0; }

  /// What the windows may lack at a time or at the end, if so much has been seen beyond the core.
  virtual double lacking_in_windows(const Array<double, 2>& /*beyond_core*/, double /*time*/) const {
    return 0;
  }

  /// The result at a time, from the series of a pass with so many unknowns.
  virtual Profile profile(Series u, double time) const { return {time, std::move(u)}; }

  /// Takes in more of the windows.
  virtual void widen() {}

  /// Makes the error that comes from the length of the circles smaller by this factor, and grows them at
  /// least by the other.
  virtual void lengthen(double /*gain*/, double /*least_factor*/) {}

  virtual void serialise(Archive&) {}

  const ProblemScales& scales;
};

}  // namespace ono::detail
