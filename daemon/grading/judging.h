/* One rule being held against one unit. This is all that a limit's judge() gets to see. */
#pragma once

#include "grading/grade.h"
#include "grading/mark.h"

struct judging {
    struct arena *scratch; /* freed after the rule */
    const struct screen *screen;
    const struct rule *rule;
    struct marks marks;

    /* Not for the limits. */
    struct arena *arena;
    struct grade *grade;
    bool supposing; /* the marks include doubtful ones, so a violation is only a possibility */
    bool violated;
};

/* Some of the marks, and what they lack if a question is to be asked of them. Start from {0}. */
struct mark_list {
    const struct mark **items;
    size_t count;
    unsigned lacks;
};

void mark_list_add(struct judging *judging, struct mark_list *list, const struct mark *mark,
                   unsigned lacks);

/* Reports "TITLE: TEXT: the first few marks". */
void judging_violate(struct judging *judging, const struct mark_list *marks, const char *format,
                     ...) PRINTF_LIKE(3, 4);

/* Asks for what the marks lack. Does nothing if there are none. */
void judging_ask(struct judging *judging, const struct mark_list *marks);

/*
 * For limits on how many marks may crowd together. `find` looks among marks that all have a place
 * for more than `allowed` together, and gives an empty list if there is no such crowd.
 */
void judging_crowd(struct judging *judging, size_t allowed, const char *where,
                   struct mark_list (*find)(struct judging *judging, const struct mark_list *placed,
                                            size_t allowed));

/* Adds the rule's violations and questions to the grade, in `arena`. */
void rule_judge(struct arena *arena, const struct screen *screen, const struct rule *rule,
                struct flaws flaws, struct grade *grade);
