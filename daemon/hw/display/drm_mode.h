/* The mode that a panel is driven in. */
#pragma once

#include <xf86drmMode.h>

#include "hw/display/display.h"

/* The profile's own timing. */
drmModeModeInfo drm_mode_of(const struct screen *screen);

/* Of a connector's modes, one of the screen's size: the preferred, or else the nearest in rate. */
MUST_CHECK bool drm_mode_choose(const drmModeModeInfo *modes, size_t count,
                                const struct screen *screen, drmModeModeInfo *mode,
                                struct error *err);

int64_t drm_mode_frame_ns(const drmModeModeInfo *mode);
