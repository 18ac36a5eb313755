/* The kinds of finding that a profile knows. */
#pragma once

#include "profile/rule_bounds.h"

/* Decides which fields a finding of the kind has. */
enum shape {
    SHAPE_DOT,    /* one sub-pixel: column, row and color */
    SHAPE_ROUND,  /* a place, a length and perhaps a width */
    SHAPE_LINE,   /* a place, a length and a width */
    SHAPE_CHIP,   /* a length, a width and a depth */
    SHAPE_YES_NO, /* there or not */
};

extern const char *const shape_names[]; /* "dot", "round", "line", "chip", "yes_no" */

/* A finding of these proportions is judged as another kind: a wide line as a spot, say. */
struct reshape {
    struct bounds when;
    const struct kind *kind;
};

struct kind {
    const char *name;
    const char *title;
    enum shape shape;
    bool needs_call;   /* a rule leaves it to the inspector */
    const char **tags; /* names by which a rule selects several kinds at once */
    size_t tag_count;
    struct reshape *reshapes; /* the first that fits applies */
    size_t reshape_count;
};
