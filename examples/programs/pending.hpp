#pragma once

#include <ono/core/set_up.hpp>

#include "options.hpp"

// Until a run has its .nc, its options wait in a file beside that, so that it can be resumed from its first
// second on. An older run of the same name stays as it is meanwhile. See docs/formats.dox.
namespace solve {

/// Puts those of a new run on the disk.
void save_pending_options(const Options& options);

/// Those that wait beside an output, by their names. There are none without the file.
ono::SetUp pending_options(const std::string& output);

/// For when the run has its .nc, or has failed for a cause that would come again.
void discard_pending_options(const Options& options);

}  // namespace solve
