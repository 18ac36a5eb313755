/* What is odd about a rule's table: rows that overlap, sizes that fall between them. */
#pragma once

#include "grading/limit_table.h"

enum oddity_kind {
    ODDITY_GAP,       /* no row covers these sizes, though some row covers larger ones */
    ODDITY_OVERLAP,   /* two rows cover them, and it matters which one takes them */
    ODDITY_EMPTY_ROW, /* no finding can meet the row */
    ODDITY_UNCHECKED, /* the gaps are too many to work out */
};

extern const char *const oddity_names[]; /* "gap", "overlap", "empty_row", "unchecked" */

struct oddity {
    enum oddity_kind kind;
    const struct size_row *row; /* the one to look at first */
    struct bounds sizes;        /* those concerned, with their text */
    const char *message;        /* the sizes, and what grading does with them */
};

struct oddities {
    struct oddity *items;
    size_t count;
};

/* None for a rule without a table. The result lives in the arena. */
struct oddities table_check(struct arena *arena, const struct profile *profile,
                            const struct rule *rule);

/* Whether it is certain that every finding meets some row. */
bool table_covers_all(const struct size_table *table);
