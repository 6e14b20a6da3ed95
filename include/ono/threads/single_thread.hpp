#pragma once

#include <string>

#include <ono/threads/concept.hpp>

namespace ono {

/// All work is done on the calling thread. The default.
struct SingleThread {
  /// See `ThreadPolicy`.
  detail::ThreadGroup thread_group() const { return {}; }

  /// See `Described`.
  static std::string description() { return "SingleThread"; }
};

}  // namespace ono
