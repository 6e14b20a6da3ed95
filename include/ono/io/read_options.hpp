#pragma once

#include <ono/io/basics/read_options.hpp>
