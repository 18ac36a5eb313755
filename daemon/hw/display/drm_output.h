/* Finding a DRM connector by name, and taking it over. */
#pragma once

#include "hw/display/display.h"

struct drm_output {
    int fd; /* the card, of which this process is the master */
    uint32_t connector;
    uint32_t crtc;
    char driver[32];
};

MUST_CHECK bool drm_output_open(const struct display_address *address, struct drm_output *output,
                                struct error *err);
