#pragma once

// From a cast, a transect and a record to a prediction. The units are SI, and depths are positive downwards.
// u is the upward displacement of the level at which the vertical mode is largest.
#include <ono/sea/predict.hpp>
#include <ono/sea/solitons_in.hpp>
#include <ono/sea/water/mode.hpp>
#include <ono/sea/water/read_cast.hpp>
#include <ono/sea/water/read_current.hpp>
#include <ono/sea/water/read_record.hpp>
#include <ono/sea/water/read_transect.hpp>
#include <ono/sea/water/stratification.hpp>
