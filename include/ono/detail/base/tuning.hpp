#pragma once

#include <array>
#include <cstddef>

#include <ono/core/scalar.hpp>

// Every number of `solve` that is a choice, with its reason. Those marked as fitted are measured again by
// benchmarks/fit_tuning.cpp, which makes them variables. The others were set by hand, where the work is least
// for a dozen problems at six tolerances; that minimum is flat.
#ifdef ONO_DETAIL_TUNABLE
#define ONO_DETAIL_FITTED inline double
#else
#define ONO_DETAIL_FITTED inline constexpr double
#endif

namespace ono::detail::tuning {

// Throughout.

// Of a tolerance or another bound. What is lost so is counted.
inline constexpr double negligible_part = 0.1;
inline constexpr double far_above_rounding = 30;  // An error within this factor of rounding may be rounding.

// Sampling a function.

inline constexpr double sampling_margin = 100;  // Samples are this much better than the tolerance.
inline constexpr double slow_fall = 4;  // Per octave. A kink's spectrum falls by 2.8, and its series by 4.
// A piece that is this much rougher than its neighbours gets a look.
inline constexpr double standing_out = 64;
inline constexpr double near_rounding = 1e6;    // One more split may take a kink from here to below rounding.
inline constexpr Index most_halvings = 4096;    // Each costs 34 samples, and noise would use up any number.
inline constexpr Index most_zooms = 4096;       // Likewise. A kink takes a dozen, and a narrow hump fewer.
inline constexpr Index most_jumps = 1 << 17;    // Each costs 80 samples, and a step or more.
inline constexpr Index halvings_of_modes = 32;  // Each costs 34 vertical modes, of up to a millisecond each.
inline constexpr Index pieces_of_circle = 512;  // A third of the quickest runs, but fewer would miss humps.
inline constexpr Index pieces_of_line = 128;    // In the window. More than as many lie outside it.
inline constexpr Index pieces_of_source = 32;   // Fewer, since a source is scanned at some ten times.
inline constexpr Index pieces_in_time = 416;    // Samples are then within 1/4096 of the run of each other.
inline constexpr Index finer_search = 32;       // Before a warning that the data are zero.
// Over the pieces in the window: each outside is a quarter longer.
inline constexpr double piece_growth = 32;
inline constexpr double close_range = 100;    // In windows. Waves from that far are likely to be meant,
inline constexpr double closer_scan = 8;      // so the pieces there grow this much more slowly.
inline constexpr double scan_range = 1e7;     // In windows. Even a tail like 1/x has decayed by then.
inline constexpr Index first_samples = 4320;  // Of a spectrum. No period of the data is likely to divide it.
inline constexpr Index samples_of_plain = 1080;  // They alias no wave that the pieces of a circle pass over.
inline constexpr double samples_of_detail = 6;   // They hold the shortest wave that one piece can.
inline constexpr Index oversampling = 16;        // Aliasing then changes a jump's modes by a few per cent.

// What the samples show.

inline constexpr double decayed = 1e-3;  // Of the peak, at the ends of a scan. Slow tails are far below it.
inline constexpr double flat = 1e-6;     // Of the peak. The far levels of a bore vary by less.
inline constexpr double peak_over_mean = 8;  // What counts of a singularity. A smooth hump has about 1.5.
inline constexpr double hump_foot = 0.02;  // Of its height. An exponential flank ends a few times as far out,
inline constexpr double hump_margin = 1.25;  // and this takes in the flanks that start flat.
inline constexpr double speed_margin = 4;    // Groups and solitons are at most three times as fast as phases.
inline constexpr double least_pulse = 2e-10;  // Of the tolerance, for an impulse. A source may mostly cancel.
// More are noise: a stepper needs some steps to start after each.
inline constexpr Index crowded_pulses = 512;
inline constexpr Index source_lattice = 192;      // Rows and columns of samples, for about a millisecond.
inline constexpr std::size_t source_looks = 8;    // At places and at times. Each costs a scan.
inline constexpr std::size_t source_spectra = 3;  // Each costs a transform, and passes grow if they must.
inline constexpr double coarse_view = 0.03;  // Of a source. The response is smoother, and the passes grow.
// Four times the most that sampling costs in that view,
inline constexpr double cost_of_misplaced_jump = 0.02;
inline constexpr double most_beyond_coarse_view = 8;  // and the most modes that are spent against that.
inline constexpr double breaking_phase = 2;           // Nonlinear, in radians. A wave breaks after about 1.
// Of its spectrum: 1/π for KdV, and 1 but slower for Benjamin–Ono.
inline constexpr double soliton_decay = 0.35;
inline constexpr double most_over_data = 16;  // The guess for the wavenumber of solitons may be far too high.

// The first passes of steps.

inline constexpr double coarse_tolerance = 1.3;  // Only the fine pass must meet the tolerance.
// Beyond it, a step's error no longer follows its order.
inline constexpr double loosest_step_tolerance = 0.02;
// Looser passes shed short waves, which cost more than a new start.
inline constexpr double loosest_aim = 0.005;
inline constexpr double fifth_below = 1e-4;  // The tolerances below which Adams steps have the orders 5
inline constexpr double sixth_below = 3e-8;  // and 6.
inline constexpr double long_run_of_short_waves = 5000;  // In radians. Order 5 lets such waves grow by then.
inline constexpr double long_nonlinear_phase = 100;  // In radians. From then on, truncation moves solitons,
inline constexpr double harmless_waves = 1e-7;       // and free waves above this size shorten the steps.
inline constexpr double for_shed_waves = 0.1;        // About a quarter more modes, where solitons narrow.
inline constexpr double least_size = 32;             // Fewer unknowns would be no quicker.
inline constexpr double free_size = 512;             // Growing to it would cost more than starting with it.
inline constexpr double cheap_size = 4096;           // Beyond it, a wrong guess costs tenths of a second.
inline constexpr double finer_modes = 1.1;   // Of the fine pass. It takes an error of 1e-4 to a third.
inline constexpr double finer_steps = 4;     // The gain in the error that its steps are meant to make.
inline constexpr Index starter_stages = 2;   // The steps that start Adams's are few and short.
inline constexpr Index implicit_stages = 6;  // From 4 to 8 they are about equally quick.

// One pass.

inline constexpr double growth_of_size = 1.2;  // A new size costs some thirty steps.
// A larger one is that of the first traces, and does not last.
inline constexpr double most_growth_of_finest = 20;
inline constexpr double first_courant = 2;                // See `PassPlan`. An instability halves it.
inline constexpr double implicit_over_explicit_step = 3;  // In the limits of stability.
inline constexpr double stiff_speed_ratio = 6;  // Short waves this much faster than the fluid are safe,
// and those at rest bear only this part of the step.
inline constexpr double courant_without_stiffness = 0.15;
// Of a long wave. Short ones that pass so much in a step feel its mean.
inline constexpr double crossing_phase = 4;
inline constexpr double rotation_phase = 0.4;                  // Per step, of the longest wave.
inline constexpr std::array parasitic_steps{0.6, 0.26, 0.09};  // The phase per step that orders 4 to 6 bear,
inline constexpr double parasitic_phase = 300;                 // and the phase after which an excess shows.
inline constexpr double least_steps = 8;                       // So that the fine pass has steps to refine.
inline constexpr double nearly_stable = 0.8;  // The controller leaves a step alone within about this.
// That doubles the steps, and the other errors take over.
inline constexpr double least_lasting_drift = 0.03;
inline constexpr Index steps_to_show_drift = 500;  // Fewer may be those of one meeting of two solitons.
inline constexpr Index blow_up_size = 8192;        // Below it, going on costs little and may show otherwise.
// For a shock, each doubling lasts 2^(−2/3) of the one before.
inline constexpr double blow_up_speeding = 0.8;
inline constexpr double blow_up_growth = 1.5;  // Of the height, over three doublings of the unknowns.
inline constexpr Index suspect_growth = 4;     // Of the unknowns. A poor first guess accounts for less.
inline constexpr double explosion = 1e3;       // Of the norm. The expected one is never so far off.

// The estimate. docs/estimates.dox has its formula.

ONO_DETAIL_FITTED weight_of_difference = 0.45;    // It is a third if the fine pass gains what it is meant to,
ONO_DETAIL_FITTED difference_without_gain = 1.5;  // and more than all if it gains nothing,
ONO_DETAIL_FITTED most_over_own = 5;              // as far as the steps' own estimate accounts for that.
ONO_DETAIL_FITTED weight_of_own = 0.35;           // The steps' own estimate is pessimistic,
ONO_DETAIL_FITTED own_without_gain = 0.8;         // unless shorter steps have gained nothing.
ONO_DETAIL_FITTED weight_of_coarse = 0.45;  // At order 4 the error has reached 1.3 times the coarse estimate.
inline constexpr double weight_above_lowest = 0.22;  // At higher orders it has reached 0.4 times that.
inline constexpr double rounding_of_transforms = 8;  // In roundings: there and back, at the largest sizes.
inline constexpr double rounding_of_drift = 0.02;    // Of the squared phase, as measured on solitons.
// The part of a wave's modes over which theirs adds up.
inline constexpr double rounding_of_eigenvalues = 0.25;
inline constexpr double most_rounding = 0.8;  // Of the tolerance. Finer passes would only add to it.

// Refining a pair of passes, and changing its stepper.

inline constexpr Index least_between = 96;  // Evaluations between two comparisons, which cost twenty each.
inline constexpr double blame_ratio = 5;  // A part of the error within this factor of the whole is to blame.
inline constexpr double most_tightening = 100;  // An error that is further off has grown by an instability.
// A smaller gain in the error, or in the time reached, is none.
inline constexpr double least_progress = 1.25;
// Of the two estimates. The order accounts for 4, scatter for 5.
inline constexpr double unstable_ratio = 30;
// The steps that are left, over the evaluations before a first trial.
inline constexpr double worth_trying = 5;
inline constexpr double norm_far_off = 10;      // Steps that were judged by so high a norm show nothing.
inline constexpr double starting_growth = 1.5;  // Steps that grow so between comparisons are still starting,
inline constexpr Index longest_start = 750;     // for at most so many evaluations.
inline constexpr Index first_implicit_trial = 3000;  // In evaluations. A trial costs about a thousand.
inline constexpr Index rarer_trials = 3;             // All the trials then cost a small part of the run.
inline constexpr int settling_steps = 5;             // Of a trial. Each may be three times the one before.
inline constexpr int measured_steps = 3;             // Few, since each costs as much as fifty explicit ones.
inline constexpr double worth_changing = 0.7;        // A trial is too short to tell a smaller gain.
inline constexpr double most_implicit_gain = 30;     // The most that is expected of implicit steps.

// The circles that stand in for a line.

inline constexpr double untouched = 0.7;        // The fraction of a circle on which its taper is one,
inline constexpr double reached = 0.94;         // that on which it is not zero,
inline constexpr double absorbing_part = 0.12;  // and that on which it is all but zero.
// Its ends are this far below the tolerance, as it acts many times.
inline constexpr double taper_margin = 1000;
// Towards a window, in lengths of the content. Radiation fills that.
inline constexpr double least_outreach = 2;
inline constexpr double most_outreach = 32;  // Beyond it, a far end of the window is first taken to be quiet.
// Of the tolerance, for waves that may have got there after all.
inline constexpr double share_beyond_core = 0.25;
inline constexpr double widening = 4;          // Each starts the passes anew, so there are to be few.
inline constexpr double reach_of_waves = 0.7;  // The fastest waves are faint, and may be absorbed once.
// Of the shortest waves. The sponge then rests for many steps.
inline constexpr double phase_round_circle = 700;
inline constexpr double weight_of_tails = 0.02;  // See `LineGrids`. It holds to a factor of three.
// A soliton turns an error in the level into one in its place.
inline constexpr double tails_under_solitons = 0.05;
inline constexpr double gain_of_tails = 300;  // What `DampedTails` lowers that error by.
// It is then about as much better as the fine steps are.
inline constexpr double gain_of_longer_circle = 2.8;
inline constexpr double least_lengthening = 1.12;  // It halves an error of order 6.
inline constexpr double most_lengthening = 6;      // The cause of an error may be another.
inline constexpr double play_of_ramp = 0.012;      // Of the circle: how far the ramp of a bore may move,
inline constexpr double reach_of_ramp = 0.04;      // and how far its waves.
inline constexpr double slight_escape = 1e-3;      // Of an invariant. More makes it unknown under a drag.

// The formula on a circle.

inline constexpr double lax_size_for_data = 1.3;   // Of the modes of the data,
inline constexpr double lax_size_for_range = 0.9;  // and of those in which the diagonal outgrows their range.
inline constexpr double lax_short_phase = 10;  // The part for the range grows from half to the whole over it,
inline constexpr double lax_doubling_digits = 30;  // and doubles over so many factors of e in the tolerance.
inline constexpr Index lax_growth_part = 5;   // The error falls exponentially, so a fifth more is far better.
inline constexpr Index least_lax_growth = 4;  // Fewer modes may all be empty.

// The formula on a line.

inline constexpr double grading = 0.2;       // Of a panel to the next, towards a corner. The optimum is flat.
inline constexpr Index nodes_at_corner = 4;  // Beyond so many, a shorter panel gains more.
inline constexpr double accuracy_of_mesh = 10;  // In tolerances. The errors are a hundredth of their bounds.
inline constexpr double finer_mesh = 30;  // Each level is this much more accurate, for a third more nodes.

// Filtered steps on a line.

// Closer cuts would magnify the errors of the steps in extrapolation.
inline constexpr double finer_cut = 1.4;
// See `first_cut`. Boxes need twice that, but a cut that is too high is costly.
inline constexpr double cut_for_flux = 0.3;
inline constexpr double least_order = 0.25;  // Of the dispersion. Below it, short waves hardly leave.

// What work costs. Prices are in evaluations of the nonlinear term.

ONO_DETAIL_FITTED nanoseconds_per_cube = 0.8;  // To diagonalise the Lax matrix, by its size,
ONO_DETAIL_FITTED nanoseconds_per_square = 60;
ONO_DETAIL_FITTED nanoseconds_per_mode = 60;    // and for each mode of the answer,
ONO_DETAIL_FITTED nanoseconds_per_entry = 0.3;  // with each entry of the matrix.
ONO_DETAIL_FITTED nodes_per_radian = 0.5;       // For the formula on a line, by the root of its digits,
ONO_DETAIL_FITTED nodes_per_digit = 3;          // and for each side of a corner.
ONO_DETAIL_FITTED pieces_of_answer = 4;         // Beside those of the radiation, for each factor of e in t.
ONO_DETAIL_FITTED nanoseconds_to_reduce = 5;    // Its matrices, by the cube of their size,
ONO_DETAIL_FITTED nanoseconds_per_node = 500;   // and then at each place for the kernels
ONO_DETAIL_FITTED nanoseconds_per_pair = 4;     // and for the solve.
ONO_DETAIL_FITTED price_of_filtered = 15;       // Three pairs of passes, over the guess for one pass.
ONO_DETAIL_FITTED price_of_pair = 3;            // Both passes, over the coarse one.
ONO_DETAIL_FITTED price_of_start = 300;         // To make a pass and start its steps.
ONO_DETAIL_FITTED weight_of_advection = 0.33;   // In the guess at the phase that steps must follow,
ONO_DETAIL_FITTED weight_of_dispersion = 2;
ONO_DETAIL_FITTED drifting_phase = 10;          // the phase from which on their errors add up,
ONO_DETAIL_FITTED mean_order = 6.7;             // and the order with which they follow the tolerance.
inline constexpr double price_of_sample = 64;   // Of the data, with its part of their spectrum.
inline constexpr double price_of_time = 9;      // For a time that is kept.
inline constexpr int price_of_weights = 4;      // For those of a step of a new length.
inline constexpr double price_of_step = 64;     // The overhead of an evaluation, in unknowns.
inline constexpr double price_with_source = 4;  // Calling it at every point takes longer than the transforms.
inline constexpr double price_of_implicit = 1.5;  // An evaluation, with its weights and its mixing.

// Spending the work, and refusing.

inline constexpr double patience = 3;          // With a method, since changing throws away what is done.
inline constexpr double portion = 1e5;         // Between two returns to the caller: hundredths of a second,
inline constexpr double least_portions = 100;  // but at least so many in all the work that is allowed.
inline constexpr double noticeable_work = 1.5e6;  // About a third of a second.
inline constexpr double trusted_share = 0.01;     // Of the limit. A prediction before that may be far off.
inline constexpr double trusted_share_of_rival = 0.1;  // Steps find their length only after a while.
inline constexpr double doubt_if_easing = 30;       // A run may get quicker under damping and after a pulse.
inline constexpr double share_of_side_runs = 0.25;  // Of the limit, for a pilot pass or a test of blow-up.
// Its width is guessed to a factor of two, and the work is square.
inline constexpr double doubt_of_front = 4;
// Dispersion may lower the waves, and so lengthen the steps.
inline constexpr double doubt_before_steps = 100;
inline constexpr double work_for_advice = 6e6;  // Under two seconds, unless the refused run has taken longer.
inline constexpr double usual_loosening = 4;    // Of the tolerance. It saves about a third of the work.
inline constexpr double most_loosening = 30;    // From one trial of advice to the next.
inline constexpr double room_of_advice = 10;    // Advice leaves room for passes that have to start anew.
inline constexpr double loosest_advice = 0.3;   // A result that is further off shows nothing.

}  // namespace ono::detail::tuning
