// `solve` and `Evolution`, compiled once for the module.

#include <ono/compiled.hpp>
