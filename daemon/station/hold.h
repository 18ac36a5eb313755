/* The errand that holds a pattern and reads every sensor. Its orders are {"pattern": NAME}. */
#pragma once

#include "station/errand.h"

extern const struct errand_kind hold_errand;
