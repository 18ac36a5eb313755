/* Finds what lies near a place without looking at everything: a k-d tree of bounding boxes. */
#pragma once

#include "base/arena.h"
#include "grading/geometry.h"

/* A point, a rectangle or a disc: a box, grown by a radius. */
struct site {
    struct box box;
    fine radius;
    size_t id;
};

enum reach_shape {
    REACH_DISC,      /* no further than x */
    REACH_OPEN_DISC, /* nearer than x */
    REACH_BOX,       /* no further than x across and y down; radii are ignored */
};

/* What counts as near, between the edges of two sites. */
struct reach {
    enum reach_shape shape;
    fine x;
    fine y;
};

/* Copies the sites. */
struct tree *tree_build(struct arena *arena, const struct site *sites, size_t count);

/* Stores the ids of up to `max` sites within reach of `from`, and returns how many. */
size_t tree_near(struct tree *tree, const struct site *from, struct reach reach, size_t *ids,
                 size_t max);

/* The same for all of them, and takes them out of the tree. */
size_t tree_take(struct tree *tree, const struct site *from, struct reach reach, size_t *ids);
