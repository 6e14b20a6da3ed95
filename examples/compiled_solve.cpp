// `solve` and `Evolution`, compiled once for all the programs of this project.

#include <ono/compiled.hpp>
