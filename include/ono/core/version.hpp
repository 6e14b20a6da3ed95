#pragma once

#define ONO_VERSION_MAJOR 0  ///< The first part of the version. CMake reads all three from here.
#define ONO_VERSION_MINOR 4  ///< The second.
#define ONO_VERSION_PATCH 0  ///< The third.

#define ONO_DETAIL_QUOTE(major, minor, patch) #major "." #minor "." #patch
#define ONO_DETAIL_VERSION(major, minor, patch) ONO_DETAIL_QUOTE(major, minor, patch)

/// All three, as text.
#define ONO_VERSION_STRING ONO_DETAIL_VERSION(ONO_VERSION_MAJOR, ONO_VERSION_MINOR, ONO_VERSION_PATCH)
