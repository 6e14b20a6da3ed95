#pragma once

#include <ono/io/basics/labels.hpp>
