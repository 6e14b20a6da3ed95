#pragma once

#include <ono/io/basics/file_draft.hpp>
