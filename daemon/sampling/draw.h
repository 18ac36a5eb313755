/* Which units of a lot to pull. */
#pragma once

#include <stdint.h>

#include "base/arena.h"

/*
 * `count` different numbers from 1 to `lot_size`, in the order in which they are to be tested.
 * Every choice and order is equally likely, and a seed gives the same ones in every release.
 */
long *draw_units(struct arena *arena, uint64_t seed, long lot_size, long count);
