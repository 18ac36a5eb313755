/* Z1.4's table VIII: the most that recent samples may hold for inspection to be reduced. */
#pragma once

#include "base/decimal.h"

#define LIMIT_TOO_FEW_UNITS (-1)

/* `units` is the sum of the samples' sizes. */
long limit_number(long units, decimal aql);
