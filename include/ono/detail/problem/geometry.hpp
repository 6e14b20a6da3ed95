#pragma once

#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include <ono/detail/problem/time_dependence.hpp>

namespace ono::detail {

class Grids;
class ProblemScales;

/// All that differs between a `Circle` and a `Line`. Steps are always taken on circles, and this says which
/// circles those are and what stands on them. It knows the data and the functions of time.
class Geometry {
 public:
  Geometry(const Problem& problem, TimeDependence::Places places)
      : time_dependence(problem, std::move(places)) {}
  Geometry(const Geometry&) = delete;
  Geometry& operator=(const Geometry&) = delete;
  virtual ~Geometry() = default;

  /// Whether short waves stay for ever, or else leave.
  virtual bool is_closed() const = 0;

  /// The data, with their corners and their details.
  virtual const Function& data() const = 0;

  /// The source at a time, likewise. It has a hump at this place.
  virtual Function source(double time, double place) const = 0;

  /// The shortest circle that holds what matters of u at a time.
  virtual Interval first_circle(double time) const = 0;

  /// What stands for a function on a circle, if it has these levels far away.
  virtual Vectorised on_circle(const Vectorised& f, const Interval&, const Levels&) const { return f; }

  /// What u tends to far away.
  virtual Levels levels_at(double) const { return {}; }

  /// Whether those two levels differ.
  virtual bool is_bore() const { return false; }

  /// The norm of a bore grows with the circle, so its errors are relative to this at most.
  virtual double most_norm() const { return std::numeric_limits<double>::max(); }

  /// The first grids for two passes of steps.
  virtual std::unique_ptr<Grids> grids(const ProblemScales& scales, double tolerance) const = 0;

  const TimeDependence time_dependence;
};

}  // namespace ono::detail
