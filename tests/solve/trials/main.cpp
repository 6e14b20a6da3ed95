// Runs `solve` on seeded problems and prints how well it keeps its promise. See docs/methods.md.
//
// usage: trials [COUNT [FIRST_SEED [STRIDE [FAMILY]]]]

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "tests/solve/trials/maker.hpp"

namespace trials {

struct Row {
  unsigned seed;
  std::string name;
  double over_tolerance;
  double over_estimate;
  Outcome outcome;
  bool kept;
};

void print_row(const char* label, const Row& row) {
  std::printf("%s seed %u, %.2f s, error %.2g tolerances and %.2g estimates: %s %s\n", label, row.seed,
              row.outcome.seconds, row.over_tolerance, row.over_estimate, row.name.c_str(),
              row.outcome.refusal.c_str());
  std::fflush(stdout);
}

template <class Figure>
void print_distribution(const char* name, const std::vector<Row>& rows, const Figure& figure) {
  std::vector<double> values;
  for (const Row& row : rows) {
    if (row.outcome.refusal.empty()) {
      values.push_back(figure(row));
    }
  }
  std::sort(values.begin(), values.end());
  std::printf("%-22s", name);
  for (const double quantile : {0.1, 0.5, 0.9, 0.99, 1.0}) {
    std::printf(" %9.2g",
                values.empty()
                    ? 0
                    : values[static_cast<std::size_t>(quantile * static_cast<double>(values.size() - 1))]);
  }
  std::printf("\n");
}

}  // namespace trials

int main(int count, char** arguments) {
  using namespace trials;
  const auto argument = [&](int place, unsigned otherwise) {
    return place < count ? static_cast<unsigned>(std::stoul(arguments[place])) : otherwise;
  };
  std::vector<Row> rows;
  for (unsigned seed = argument(2, 0); rows.size() < argument(1, 1000); seed += argument(3, 1)) {
    const Trial trial = Maker(seed, argument(4, seed % Maker::family_count)).make();
    const Outcome outcome = outcome_of(trial);
    const double error = std::max(outcome.error - trial.reference_error, 0.0);
    rows.push_back({seed, trial.name, error / trial.tolerance, error > 0 ? error / outcome.estimate : 0,
                    outcome, outcome.keeps_promise(trial)});
    if (!rows.back().kept) {
      print_row("BROKEN:", rows.back());
    }
    if (constexpr std::size_t every = 100; rows.size() % every == 0) {
      std::fprintf(stderr, "%zu done\n", rows.size());
    }
  }

  std::printf("\n%-22s %9s %9s %9s %9s %9s\n", "quantile", "10 %", "50 %", "90 %", "99 %", "largest");
  print_distribution("error over tolerance", rows, [](const Row& row) { return row.over_tolerance; });
  print_distribution("error over estimate", rows, [](const Row& row) { return row.over_estimate; });
  print_distribution("seconds", rows, [](const Row& row) { return row.outcome.seconds; });
  const auto print_largest = [&](const char* label, const auto& figure) {
    std::sort(rows.begin(), rows.end(), [&](const Row& p, const Row& q) { return figure(p) > figure(q); });
    std::for_each_n(rows.begin(), std::min<std::size_t>(rows.size(), 5),
                    [&](const Row& row) { print_row(label, row); });
  };
  print_largest("slowest:", [](const Row& row) { return row.outcome.seconds; });
  print_largest("closest:", [](const Row& row) { return row.over_estimate; });
  const auto broken = std::count_if(rows.begin(), rows.end(), [](const Row& row) { return !row.kept; });
  const auto refused =
      std::count_if(rows.begin(), rows.end(), [](const Row& row) { return !row.outcome.refusal.empty(); });
  std::printf("%zu trials, %td broken promises, of which %td by a refusal\n", rows.size(), broken, refused);
  return broken == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
