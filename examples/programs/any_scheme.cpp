#include "any_scheme.hpp"

#include <cmath>
#include <variant>

#include <ono/io/samples.hpp>
#include <ono/ono.hpp>

namespace solve {
namespace {

template <class... Policies>
class Precompiled final : public AnyScheme {
 public:
  template <class... Arguments>
  explicit Precompiled(const Arguments&... arguments) : scheme_(arguments...), set_up_(scheme_.set_up()) {
    // Runs that were stored before there were these terms have no such settings.
    std::erase_if(set_up_, [](const auto& setting) {
      return setting.second == ono::Drag{}.description() || setting.second == ono::Rotation{}.description();
    });
  }

  const ono::AnyDomain<double>& domain() const override { return scheme_.domain(); }
  const ono::SetUp& set_up() const override { return set_up_; }
  ono::Index size() const override { return scheme_.size(); }
  double spacing() const override { return scheme_.spacing(); }
  ono::Vector<double> grid() const override { return scheme_.grid(); }
  double evaluate(const State& state, double x) const override { return scheme_.evaluate(state, x); }
  ono::Vector<double> sample(const State& state) const override { return scheme_.sample(state); }
  ono::Vector<double> spectrum(const State& state) const override { return scheme_.spectrum(state); }
  ono::Invariants<double> invariants(const State& state) const override { return scheme_.invariants(state); }

  State project_with_breaks(const Function& f, const std::vector<double>& breaks) const override {
    return scheme_.project(f, breaks);
  }

  ono::Report advance(State& state, const ono::AdvanceOptions& options, const Observer& observer) override {
    return scheme_.advance(state, options, observer);
  }

 private:
  ono::Galerkin<Policies...> scheme_;
  ono::SetUp set_up_;
};

using HighOrder = ono::GaussCollocation<4>;

template <class Domain, class... Policies>
std::unique_ptr<AnyScheme> make(const std::string& name, const Domain& domain, const Policies&... policies) {
  if constexpr (std::same_as<Domain, ono::WholeLine>) {
    return std::make_unique<Precompiled<ono::Rational, HighOrder, Policies...>>(domain, policies...);
  } else {
    if constexpr (std::same_as<Domain, ono::Periodic> &&
                  sizeof...(Policies) == 1) {  // That is, without terms.
      if (name == "spectral") {
        return std::make_unique<Precompiled<ono::Fourier, HighOrder, Policies...>>(domain, policies...);
      }
    }
    if (name == "spline") {
      return std::make_unique<Precompiled<ono::BSpline<5>, ono::Unweighted, HighOrder, Policies...>>(
          domain, policies...);
    }
    return std::make_unique<Precompiled<ono::Hermite3, ono::CrankNicolson, Policies...>>(domain, policies...);
  }
}

/// The wave on a domain of ever more unknowns, until it is resolved to rounding.
template <class Element, class Domain>
Function resolved_wave(const Options& options, const Physics& physics, const Domain& coarse) {
  using Scheme = std::conditional_t<
      std::same_as<Element, ono::Fourier>,
      ono::Galerkin<Element, HighOrder, GeneralEquation, ono::Damping, ono::Varying, ono::Drag,
                    ono::Rotation>,
      ono::Galerkin<Element, HighOrder, GeneralEquation, ono::Damping, ono::Varying, ono::Drag>>;
  constexpr ono::Index most = 16384;  // Finding a wave then takes seconds.
  constexpr ono::Index growth = 4;    // The coarser tries then cost next to nothing.
  constexpr double rounding = 1e-13;  // What it leaves in the finest modes.
  for (auto [first, second, count] = coarse;; count *= growth) {
    const auto scheme = std::make_shared<const Scheme>(Domain{first, second, count}, physics.general);
    try {
      const ono::State state = ono::travelling_wave(*scheme, {options.wave_speed, options.amplitude});
      if (count < most && ono::diagnose(*scheme, state).unresolved > rounding) {
        continue;
      }
      if constexpr (std::same_as<Element, ono::Fourier>) {
        const ono::Vector<double> x = scheme->grid();
        const ono::Vector<double> u = scheme->sample(state);
        return ono::interpolate({{x.begin(), x.end()}, {u.begin(), u.end()}}, Domain{first, second, count});
      } else {
        return [scheme, state](double x) { return scheme->evaluate(state, x); };
      }
    } catch (const ono::NoWaveError&) {
      if (count >= most) {
        throw;
      }
    }
  }
}

}  // namespace

std::unique_ptr<AnyScheme> make_scheme(const Options& options, const Physics& physics,
                                       const ono::AnyDomain<double>& domain) {
  const auto on_domain = [&](const auto&... policies) {
    return std::visit([&](const auto& kind) { return make(options.scheme, kind, policies...); }, domain);
  };
  if (options.has_terms() && options.scheme == "spectral" && options.domain == "periodic") {
    return std::make_unique<Precompiled<ono::Fourier, HighOrder, GeneralEquation, ono::Damping, ono::Varying,
                                        ono::Drag, ono::Rotation>>(
        std::get<ono::Periodic>(domain), physics.general, physics.damping, physics.varying, physics.drag,
        physics.rotation);
  }
  if (options.has_terms()) {
    return on_domain(physics.general, physics.damping, physics.varying, physics.drag);
  }
  return options.equation == "bo"
             ? on_domain(physics.benjamin_ono)
             : make(options.scheme, std::get<ono::Periodic>(domain), QuadraticEquation{physics.general});
}

Function travelling_wave(const Options& options, const Physics& physics, double period) {
  constexpr ono::Index least = 256;  // Unknowns to start with. They hold a usual wave.
  constexpr double widths = 50;      // Of a usual wave in its period.
  constexpr double steepness = 6;    // Takes the fade from 1 to 0 within rounding.
  if (options.domain == "periodic") {
    return resolved_wave<ono::Fourier>(options, physics, ono::Periodic{-period / 2, period / 2, least});
  }
  if (options.has_hilbert_dispersion()) {
    return resolved_wave<ono::Rational>(options, physics, ono::WholeLine{0, period / widths, least});
  }
  // The other equations have no whole line, so the wave of a long circle is faded out far away.
  // All in periods: the fade is centred one short of the end, and has died out there.
  static constexpr int half = 4;
  return
      [period, wave = resolved_wave<ono::Fourier>(
                   options, physics, ono::Periodic{-half * period, half * period, half * least})](double x) {
        return std::abs(x) > half * period
                   ? 0
                   : wave(x) * std::erfc(steepness * (std::abs(x) / period - (half - 1))) / 2;
      };
}

}  // namespace solve
