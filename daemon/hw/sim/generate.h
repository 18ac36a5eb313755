/* The parts of the bench file that --bench simulated writes. */
#pragma once

#include "base/buffer.h"
#include "profile/profile.h"

/* Names are the profile's author's, so they are quoted. */
void generate_name(struct buffer *out, const char *prefix, const char *name);

/* The muxes, the sensors and the instrument. */
void generate_sensors(struct buffer *out, const struct profile *profile);
