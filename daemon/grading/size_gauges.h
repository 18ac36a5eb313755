#pragma once

#include "patterns/overlay.h"
#include "profile/profile.h"

/*
 * The diameters or line widths at which the profile's tables change for this kind, smallest first.
 * Other shapes have none.
 */
struct size_gauges size_gauges_for(const struct profile *profile, const struct kind *kind);
