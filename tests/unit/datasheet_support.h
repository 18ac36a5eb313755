/* What the tests of the shipped profiles share. */
#pragma once

#include "tests/unit/grading_support.h"

#define TEXT(...) arena_printf(&test_arena, __VA_ARGS__)

/* It lasts until the program ends. */
const struct profile *datasheet(const char *panel);

/* Like spread(), but 12 mm apart, so that 84 fit on the smallest panel. */
const char *scatter(int first, int count, const char *finding);

#define ANY_NUMBER (-1)

/* A size at the edge of a table's row, and how many of it the datasheet allows. */
struct band {
    const char *size; /* in the shorthand of findings_of() */
    int allowed;
};

/* For each of `kinds`, parted by spaces: so many pass, and one more breaks the clause's table. */
void check_bands(const struct profile *profile, const char *clause, const char *kinds,
                 const struct band *bands, size_t count);

#define CHECK_BANDS(profile, clause, kinds, ...) \
    check_bands(profile, clause, kinds, (const struct band[]){__VA_ARGS__}, \
                COUNT_OF(((const struct band[]){__VA_ARGS__})))

struct yes_no_item {
    const char *clause;
    enum defect_class defect_class;
    const char *kinds; /* parted by spaces */
};

/* Each kind alone breaks its clause, and the profile has no yes/no kind beyond these. */
void check_yes_no_items(const struct profile *profile, const struct yes_no_item *items,
                        size_t count);
