/* What a limit counts and measures: one flaw, or a group of dots taken as one. */
#pragma once

#include "grading/flaw.h"
#include "profile/rule.h"

struct mark {
    struct flaw **flaws;
    size_t count;
    struct vector centre; /* if it has a place */
    struct box box;       /* what its dots cover; only the centre for other shapes */
    struct extent extent;
    unsigned doubt; /* what it would take to be sure that the rule selects it; 0 if it does */
};

/* Only dots with a place form groups, so the first flaw speaks for all. */
static inline unsigned mark_place_lacks(const struct mark *mark)
{
    return mark->flaws[0]->place_lacks;
}

bool mark_has_kind(const struct mark *mark, const struct kind_set *kinds);

void mark_describe(struct buffer *out, const struct mark *mark);

/* `*flaws` must outlive the mark. */
struct mark mark_from_flaws(const struct screen *screen, struct flaw **flaws, size_t count);

struct marks {
    struct mark *items;
    size_t count;
};

/* One mark for each group of dots and for each other flaw, in the flaws' order. */
struct marks marks_group(struct arena *arena, const struct screen *screen,
                         const struct grouping *grouping, struct flaws flaws);

/* The flaws of the rule's kinds, zones, colours and pixels, and those that may be. */
struct flaws flaws_select(struct arena *arena, const struct selection *selection,
                          struct flaws flaws);

/* Groups those, and keeps the marks that the rest of the selection takes or may take. */
struct marks marks_select(struct arena *arena, const struct screen *screen, const struct rule *rule,
                          struct flaws selected);
