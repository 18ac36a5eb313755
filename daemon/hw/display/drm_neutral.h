/* Makes the way from a frame to the connector pass every pixel through unchanged. */
#pragma once

#include "hw/display/drm_output.h"

/* Properties and planes outlive the program that set them. The CRTC must be off. */
MUST_CHECK bool drm_neutralize(const struct drm_output *output, struct error *err);
