#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <ono/detail/lax/line_flow.hpp>
#include <ono/detail/lax/panel_mesh.hpp>
#include <ono/detail/solve/line/data_profile.hpp>
#include <ono/detail/solve/method.hpp>

namespace ono::detail {

/// Benjamin–Ono on a line by the explicit formula, for each time by itself, on two meshes that are refined
/// until they agree. The cost grows with the phase (x − z)²/4t over the data, so it suits late times and
/// narrow data.
class LineFormula final : public Method {
 public:
  static bool applies(const ProblemScales& scales) {
    const Geometry& geometry = *scales.geometry;
    return !geometry.is_closed() && geometry.levels_at(scales.problem.options.start).are_zero() &&
           geometry.data().norm > 0 && benjamin_ono_dispersion(scales) != 0;
  }

  explicit LineFormula(const Task& task)
      : Method(task),
        dispersion_(problem_.equation.dispersion_coefficient(scales_.first_circle.length())),
        coupling_(*problem_.equation.nonlinearity() / dispersion_),
        support_(support_of(scales_.geometry->data(), tolerance_)) {}

  double predicted_work(std::size_t next) const override {
    const std::vector<double>& times = problem_.options.times;
    double sum = 0;
    for (std::size_t j = std::max<std::size_t>(next, 1); j < times.size(); ++j) {
      sum += work_for(std::max(guessed_nodes(times[j]), j == next ? known_nodes_ : 0), times[j]);
    }
    return sum;
  }

  double expected_spacing(std::size_t next) const override {
    const std::vector<double>& times = problem_.options.times;
    const double first = times[std::min(std::max<std::size_t>(next, 1), times.size() - 1)];
    const double of_waves =
        first == problem_.options.start ? 0 : std::min(wavenumber(first), scales_.wavenumber_for(tolerance_));
    return 1 / (of_waves + tuning::speed_margin * soliton_wavenumber() + 1 / support_.length());
  }

  std::optional<Profile> advance(std::size_t next) override {
    const double time = problem_.options.times[next];
    if (!start_) {
      require_room_for_rounding(rounding_error(problem_.options.until), tolerance_);
      work_.require(predicted_work(next), 0);
      start_ = profile_of_data(scales_);
    }
    if (next > 0) {
      return at(time, next);
    }
    if (start_->error > tolerance_) {
      throw Refused(Refusal::too_many_unknowns);
    }
    return start_;
  }

 private:
  /// βt.
  double scaled(double time) const { return dispersion_ * (time - problem_.options.start); }

  /// The window in the frame of the long waves. A narrow one is widened, so that u is checked over its own
  /// scale.
  Interval seen(double time) const {
    const double least = std::min(sqrt(abs(scaled(time))), support_.length());
    return problem_.window().shifted(-scales_.time_dependence.drift(time)).at_least(least);
  }

  /// That of the waves which get from the data to the far end of the window.
  double wavenumber(double time) const {
    return std::max(support_.to - seen(time).from, seen(time).to - support_.from) / (2 * abs(scaled(time)));
  }

  /// No soliton has a higher speed over β, which is also the reciprocal of its width.
  double soliton_wavenumber() const {
    return std::min(abs(scales_.nonlinear_speed() / dispersion_),
                    squared_modulus(coupling_ * scales_.norm) / (8 * pi<double>()));
  }

  /// By how much the run magnifies an error: one in the speed of a soliton moves it by so many of its widths.
  double magnification(double time) const {
    return 1 + abs(scaled(time)) * squared_modulus(soliton_wavenumber());
  }

  double rounding_error(double time) const {
    const double farthest = support_.joined(problem_.window()).reach();
    return epsilon<double>() *
           (tuning::far_above_rounding * tuning::rounding_of_transforms * magnification(time) +
            (soliton_wavenumber() + 1 / support_.length()) * farthest);
  }

  double guessed_nodes(double time) const {
    const std::vector<Function::Corner>& corners = scales_.geometry->data().corners;
    const double digits = -std::log10(tolerance_ / magnification(time));
    const double of_data = corners.empty() ? scales_.wavenumber_for(sqrt(tolerance_)) : 0;
    const double k =
        wavenumber(time) + of_data / 2 + abs(coupling_) * scales_.norm / sqrt(support_.length()) / 2;
    return tuning::nodes_per_radian * k * support_.length() * sqrt(digits) +
           tuning::nodes_per_digit * digits * (1 + 2 * static_cast<double>(corners.size()));
  }

  /// The phase of a wave that one piece holds to the tolerance, by the bound (eθ/4n)ⁿ on its Chebyshev
  /// coefficient n.
  double phase_per_piece() const {
    constexpr double n = ChebyshevRule::degree - 1;
    return 4 * n / std::numbers::e * pow(tolerance_, 1 / n);
  }

  /// The ends of pieces that each hold that much of the radiation. It runs to the side opposite to βt.
  std::vector<double> first_ends(double time) const {
    const Interval window = seen(time);
    const double t = scaled(time);
    std::vector<double> ends;
    const double highest = std::min(wavenumber(time), scales_.wavenumber_for(tolerance_));
    for (double phase = 0; phase < abs(t) * highest * highest; phase += phase_per_piece()) {
      ends.push_back((t > 0 ? support_.to : support_.from) - std::copysign(sqrt(4 * abs(t) * phase), t));
    }
    return ends_of_pieces(window, 2, std::move(ends));
  }

  double work_for(double nodes, double time) const {
    const double t = scaled(time);
    const double behind =
        std::max(t > 0 ? support_.to - seen(time).from : seen(time).to - support_.from, 0.0);
    const double phase =
        abs(t) * squared_modulus(std::min(behind / (2 * abs(t)), scales_.wavenumber_for(tolerance_)));
    const double places = Function::points * (phase / phase_per_piece() +
                                              tuning::pieces_of_answer * log(2 + magnification(time)));
    return nodes *
           (tuning::nanoseconds_to_reduce * nodes * nodes +
            places * (tuning::nanoseconds_per_node + tuning::nanoseconds_per_pair * nodes)) /
           Work::nanoseconds;
  }

  /// Each level is more accurate than the one before, and has more nodes on every panel.
  PanelMesh mesh_at(double time, int level) const {
    constexpr Index most_nodes = 1500;  // The matrices of two flows then take 200 MB.
    const double accuracy = tuning::accuracy_of_mesh * std::min(tolerance_, tuning::loosest_aim) /
                            magnification(time) / pow(tuning::finer_mesh, level);
    PanelMesh mesh(*data_, {accuracy, abs(scaled(time)), abs(coupling_), seen(time), std::min(level, 2)},
                   most_nodes);

    if (mesh.nodes > most_nodes) {
      throw Refused(Refusal::too_many_unknowns);
    }
    return mesh;
  }

  LineFlow flow_on(PanelMesh mesh, double time) {
    work_.spent += work_for(static_cast<double>(mesh.nodes), time) / 2;
    ++passes_;
    announce(passes_, time, mesh.nodes);
    return {std::move(mesh.panels), scaled(time), coupling_, [&] { announce(passes_, time, mesh.nodes); }};
  }

  Profile at(double time, std::size_t next) {
    const Function& first = scales_.geometry->data();
    if (!data_) {
      const double accuracy = tolerance_ / tuning::sampling_margin / magnification(problem_.options.until);
      data_.emplace(problem_.data, first.ends, accuracy, tuning::most_halvings);
    }
    // Sampling that has given up, like rounding, is the same on every mesh.
    const double unseen = std::max(data_->error, rounding_error(time));
    if (unseen > tolerance_ / 2) {
      throw Refused(Refusal::too_many_unknowns);
    }
    std::optional<LineFlow> coarse;
    double before = std::numeric_limits<double>::max();
    for (int level = 1;; ++level) {
      PanelMesh mesh = mesh_at(time, level);
      known_nodes_ = static_cast<double>(mesh.nodes);
      work_.require(predicted_work(next), 0);
      if (!coarse) {
        coarse = flow_on(mesh_at(time, 0), time);
      }
      LineFlow fine = flow_on(std::move(mesh), time);
      // The Hilbert transform of a soliton falls only like 1/x, so the samples find it however narrow it is.
      const auto sample = [&](const Vector<double>& x) {
        Matrix<double> rows(x.size(), 2);
        for (Index j = 0; j < x.size(); ++j) {
          if (j % (Function::points * Function::points) == 0) {
            announce(passes_, time, fine.size());
          }
          const Complex value = fine(x[j]);
          rows(j, 0) = value.real();
          rows(j, 1) = value.imag();
        }
        return rows;
      };
      const double accuracy = std::min(
          tolerance_ / 2, tuning::negligible_part / sqrt(magnification(time)) / tuning::sampling_margin);
      Function u(sample, first_ends(time), accuracy, tuning::most_halvings, first.norm);
      const double error = std::max(difference(u, *coarse) / first.norm, u.error) + unseen;
      if (error <= tolerance_) {
        known_nodes_ = 0;
        return profile_of(u, time, fine.size(), error);
      }
      if (level > 2 && error > before / 2) {
        throw u.error > tolerance_ ? Refused(Refusal::too_many_unknowns) : Refused::for_rounding(error);
      }
      before = error;
      coarse = std::move(fine);
    }
  }

  /// The L² norm of u less the other flow, from every fourth sample. It is taken from the complex values,
  /// which have no zeros and twice the squares.
  static double difference(const Function& u, const LineFlow& other) {
    const Vector<double> x = u.nodes();
    const Vector<double> weights = u.weights();
    return norm(tabulate<double>(x.size(), [&](Index j) {
      return j % Function::points % 4 != 2
                 ? 0
                 : sqrt(2 * weights[j]) * std::abs(other(x[j]) - Complex(u.values(j, 0), u.values(j, 1)));
    }));
  }

  Profile profile_of(const Function& u, double time, Index unknowns, double error) const {
    Profile profile{.time = time, .invariants = start_->invariants, .error = error};
    profile.spacing = u.spacing(tolerance_ * scales_.geometry->data().norm, u.whole());
    profile.unknowns = unknowns;
    profile.pieces = u.part(u.whole());
    for (double& end : profile.pieces.ends) {
      end += scales_.time_dependence.drift(time);
    }
    return profile;
  }

  double dispersion_;  // β.
  double coupling_;    // α/β.
  Interval support_;
  std::optional<Profile> start_;
  std::optional<Function> data_;  // As accurate as the end of the run needs.
  double known_nodes_ = 0;        // Of the latest mesh for the next time.
  int passes_ = 0;
};

}  // namespace ono::detail
