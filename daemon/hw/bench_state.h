/* The bench's state, as its own files share it. */
#pragma once

#include "hw/bench.h"
#include "hw/dimming.h"
#include "hw/display/video.h"
#include "hw/sensing.h"
#include "hw/switches.h"
#include "hw/tool.h"

struct bench {
    struct wiring *file; /* NULL for the bench that wires itself */
    struct virtual_clock virtual_clock;
    struct clock *clock;
    struct simulator *simulator;
    const struct profile *profile; /* NULL until it is fitted */

    /* The unit. */
    char *serial;
    const struct pattern *shown; /* NULL while the screen is blank */
    bool is_lit;

    /* The probe, and the targets that have been drawn for this profile. */
    struct point probe_at; /* DECIMAL_NONE until it has been placed on this unit */
    struct arena target_arena;
    struct target *targets;

    /* The wiring in force, and its devices. */
    struct wiring *wiring;
    struct switches *switches;
    struct dimmers dimmers;
    struct video video;
    struct sensing sensing;
};

/* Puts the display's place in front of the error, and is false. */
bool bench_fail_at_display(const struct bench *bench, struct error *err);

/* What every command is told of the unit. */
struct tool_topic bench_topic(const struct bench *bench);
