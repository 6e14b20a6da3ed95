// Table 1 of the paper beside ours. Given a file name, it also writes the data of the paper's Figure 1.
//
//     table1 [MOST_ELEMENTS [FIGURE.csv]]

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <future>
#include <string>
#include <vector>

#include "paper.hpp"

namespace table1 {

using Results = std::vector<std::array<paper::Figures, 2>>;

auto scheme_for(int elements) {
#ifdef ONO_USE_FFTW
  return paper::literal_scheme(elements, {.measure = true});
#else
  return paper::literal_scheme(elements);
#endif
}

/// The finest mesh takes longer than all others together, so they run beside it, and it shows the progress.
Results run_meshes(std::size_t count) {
  auto coarser = std::async(std::launch::async, [count] {
    Results results;
    while (results.size() + 1 < count) {
      auto scheme = scheme_for(paper::table.at(results.size()).elements);
      results.push_back(paper::run(scheme));
    }
    return results;
  });
  const int elements = paper::table.at(count - 1).elements;
  std::fprintf(stderr, "Running N = %d to %d:", paper::table.front().elements, elements);
  auto scheme = scheme_for(elements);
  int percent = 10;
  const auto finest = paper::run(scheme, [&percent](const ono::State& state) {
    for (; percent <= 100 * state.time / paper::times.back(); percent += 10) {
      std::fprintf(stderr, " %d%%", percent);
    }
  });
  std::fputc('\n', stderr);
  Results results = coarser.get();
  results.push_back(finest);
  return results;
}

/// Whether the published errors are met.
bool print_table(const Results& results, std::size_t when) {
  std::printf("\nt = %-8g %-26s %-14s %-20s %-20s %s\n", paper::times.at(when), "E", "rate", "I1", "I2",
              "I3");
  std::printf("%5s %8s %8s %7s  %7s %6s", "N", "paper", "ours", "apart", "paper", "ours");
  std::printf(" %10s %9s %10s %9s %10s %9s\n", "paper", "ours", "paper", "ours", "paper", "ours");
  bool met = true;
  for (std::size_t row = 0; row < results.size(); ++row) {
    const paper::Figures& theirs = paper::table.at(row).published.at(when);
    const paper::Figures& ours = results[row].at(when);
    const double apart = ours.error / theirs.error - 1;
    met = met && std::abs(apart) < 0.015 && std::abs(ours.norm / theirs.norm - 1) < 0.02;
    std::printf("%5d %8.5f %8.5f %+6.1f%% ", paper::table.at(row).elements, theirs.error, ours.error,
                100 * apart);
    if (row == 0) {
      std::printf("%15s", "");
    } else {
      const auto rate = [](double coarse, double fine) {
        return ono::convergence_rates({1, 2}, {coarse, fine})[0];
      };
      std::printf(" %7.2f %6.2f", rate(paper::table.at(row - 1).published.at(when).error, theirs.error),
                  rate(results[row - 1].at(when).error, ours.error));
    }
    std::printf(" %10.2e %9.2e %10.2e %9.2e %10.2e %9.2e\n", theirs.mass, ours.mass, theirs.norm, ours.norm,
                theirs.energy, ours.energy);
  }
  return met;
}

bool write_figure(const std::string& path) {
  constexpr int points = 2000;
  std::ofstream file(path);
  file << "t,x,computed,exact\n";
  auto scheme = paper::literal_scheme(256);
  auto state = scheme.project(paper::two_solitons.at(0));
  for (const double t : {0.0, paper::times.front(), paper::times.back()}) {
    scheme.advance(state, {.until = t, .max_step = paper::step(scheme.spacing())});
    for (int j = 0; j <= points; ++j) {
      const double x = paper::half_length * (2.0 * j / points - 1);
      file << t << ',' << x << ',' << scheme.evaluate(state, x) << ',' << paper::two_solitons(x, t) << '\n';
    }
  }
  if (!file.flush()) {
    std::fprintf(stderr, "table1: %s cannot be written\n", path.c_str());
  }
  return file.good();
}

}  // namespace table1

int main(int count, char** arguments) {
  const int most_elements = count > 1 ? std::atoi(arguments[1]) : paper::table.back().elements;
  if (most_elements < paper::table.front().elements) {
    std::fputs("usage: table1 [MOST_ELEMENTS [FIGURE.csv]], with at least 128 elements\n", stderr);
    return EXIT_FAILURE;
  }
  const auto wanted = [=](const paper::Row& row) { return row.elements <= most_elements; };
  const auto results = table1::run_meshes(
      static_cast<std::size_t>(std::count_if(paper::table.begin(), paper::table.end(), wanted)));
  const bool early = table1::print_table(results, 0);
  const bool late = table1::print_table(results, 1);
  std::puts(
      "\nE is the relative L2 error. I1 and I3 are the relative changes of mass and energy; the paper's I3\n"
      "has the opposite sign. I2 is that of the L2 norm, so half that of the momentum. The erratic rates\n"
      "come from the paper's loose stopping rule, and the floor from cutting the tails off at x = 100.");
  const bool written = count <= 2 || table1::write_figure(arguments[2]);
  return early && late && written ? EXIT_SUCCESS : EXIT_FAILURE;
}
