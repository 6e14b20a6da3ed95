#pragma once

#include <ono/threads/concept.hpp>

namespace ono {

/// All work is done on the calling thread. The default.
struct SingleThread {
  /// See `ThreadPolicy`.
  detail::Team team() const { return {}; }
};

}  // namespace ono
