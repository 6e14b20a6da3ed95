#include <cstdio>

#include <ono/solve.hpp>

int main() {
  std::printf("%.2f\n",
              ono::solve(ono::Line{0, 1}, ono::Soliton{1}.at(0), {.until = 0.5, .tolerance = 1e-3})(0.5));
}
