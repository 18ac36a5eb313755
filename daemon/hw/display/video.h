/* Patterns on a display. Drawn frames are kept, so that a lot draws each pattern once. */
#pragma once

#include "base/clock.h"
#include "hw/display/display.h"
#include "patterns/overlay.h"
#include "patterns/pattern.h"

#define VIDEO_FRAMES_MAX 24

struct kept_frame {
    const struct pattern *pattern; /* NULL for the blank frame */
    struct frame *frame;
};

/* Fill in the first two members, and zero the rest. */
struct video {
    struct display *display;
    struct clock *clock;

    const struct screen *screen;
    struct kept_frame frames[VIDEO_FRAMES_MAX]; /* the most recently wanted comes first */
    size_t frame_count;
    struct frame *overlaid[2]; /* the latest with an overlay, which are never wanted again */
    struct frame *picture;     /* what is shown, or will be when the signal starts */
    bool is_running;
    double verified_hz; /* 0 unless its rate has been verified since the last reset */
};

/* Stops the signal and forgets the frames, whose patterns may be gone. */
void video_reset(struct video *video);

/* Makes black the picture that video_start() will begin with. */
MUST_CHECK bool video_blank(struct video *video, const struct screen *screen, struct error *err);

MUST_CHECK bool video_start(struct video *video, struct error *err);
MUST_CHECK bool video_stop(struct video *video, struct error *err);

/* Returns after one whole frame of it. Patterns are known by their address until a reset. */
MUST_CHECK bool video_show(struct video *video, const struct pattern *pattern, struct error *err);

/* Returns when its scan-out begins. The kept frames stay as they are. */
MUST_CHECK bool video_show_overlaid(struct video *video, const struct pattern *pattern,
                                    const struct overlay *overlay, struct error *err);

/* Does the slow part of showing it ahead of time. It needs video_blank(), but no signal. */
MUST_CHECK bool video_draw(struct video *video, const struct pattern *pattern, struct error *err);

/* For a change that is timed: after video_draw(), it returns at once. */
MUST_CHECK bool video_queue(struct video *video, const struct pattern *pattern, struct error *err);

/* Waits until its scan-out has begun, and tells when the first whole frame of it ends. */
MUST_CHECK bool video_await_queued(struct video *video, int64_t *shown_at, struct error *err);

/* The refresh rate is counted from a vertical blank that was noted some frames before. */
MUST_CHECK bool video_vblank(struct video *video, struct vblank *latest, struct error *err);
MUST_CHECK bool video_refresh_since(struct video *video, const struct vblank *first, double *hz,
                                    struct error *err);

/* Whether the card runs at the mode's rate. Once it has, this returns at once until a reset. */
MUST_CHECK bool video_verify(struct video *video, struct error *err);
