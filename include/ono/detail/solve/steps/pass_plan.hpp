#pragma once

namespace ono::detail {

/// The stepper of a pass: exponential Adams of an order, or exponential Gauss.
struct StepperChoice {
  static constexpr int lowest_order = 4;   // It damps all free waves, so no lower one is needed.
  static constexpr int highest_order = 6;  // Higher ones are weakly unstable on solitons.

  static StepperChoice implicit() { return {}; }
  bool is_implicit() const { return adams_order == 0; }

  int adams_order = 0;  // The steps that it remembers. Gauss's remember none.
};

/// How fine a pass is.
struct PassPlan {
  int number = 1;
  bool is_fine = false;  // Of the two.
  Interval circle;

  Index size = 0;         // The unknowns at present.
  double norm = 0;        // One that u reaches in the run.
  double tolerance = 0;   // Of its steps.
  double unresolved = 0;  // The fraction of u in the finest modes at which it takes more of them.
  double negligible = 0;  // Short waves of this size need not be followed.
  double courant = 0;     // The largest k f'(u) Δt of explicit steps, in the root mean square.
  StepperChoice stepper;
  bool aliased = true;  // Whether explicit steps may alias their products.
};

}  // namespace ono::detail
