/* A unit's findings as the rules see them: measured up, in a fixed order, and each dot once. */
#pragma once

#include "grading/finding.h"
#include "grading/geometry.h"

enum answer { ANSWER_NO, ANSWER_MAYBE, ANSWER_YES };

/* What a rule may need and a finding not say, as bits. */
enum lack {
    LACK_PLACE = 1 << 0,
    LACK_COLOR = 1 << 1,
    LACK_LENGTH = 1 << 2,
    LACK_WIDTH = 1 << 3,
    LACK_DEPTH = 1 << 4,
    LACK_CALL = 1 << 5,
};

struct extent {
    fine of[DIMENSION_COUNT]; /* FINE_NONE where it is unknown */
};

/* The sides may be FINE_NONE. */
struct extent extent_from_sides(fine length, fine width, fine depth);

/* Where the answer is maybe, adds what it hangs on to *lacks. */
enum answer extent_meets(const struct extent *extent, const struct bounds *bounds, unsigned *lacks);

/* What the size tables made of a flaw. Of two tables' results, the later one here holds. */
enum standing { STANDING_NO_TABLE, STANDING_FREE, STANDING_UNKNOWN, STANDING_COUNTED };

struct flaw {
    const struct finding *finding;
    const struct kind *kind; /* the one it is judged as */
    unsigned kind_lacks;     /* what it would take to be sure of that */
    unsigned place_lacks;    /* 0 if it has a place */
    struct vector centre;
    struct extent extent;
    int subpixel; /* of a dot with a place, counted from 0 */
    int row;
    bool in_whole_pixel; /* all three dots of its pixel are there, and of its kind */
    size_t *indexes;     /* of the findings that report it */
    size_t index_count;
    enum standing standing;
    unsigned standing_lacks; /* for STANDING_UNKNOWN */
};

static inline bool flaw_is_placed_dot(const struct flaw *flaw)
{
    return flaw->kind->shape == SHAPE_DOT && !flaw->place_lacks;
}

struct flaws {
    struct flaw **items; /* sorted by kind, then from the top left, whatever the findings' order */
    size_t count;
};

struct flaws flaws_from_findings(struct arena *arena, const struct screen *screen,
                                 const struct finding *findings, size_t count);
