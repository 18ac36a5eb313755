/* The limit of a rule whose type has the key "table". */
#pragma once

#include "profile/rule.h"

/* In rising order of strictness. */
enum row_kind {
    ROW_FREE,
    ROW_CALL,    /* counted, and allowed if the inspector accepts it */
    ROW_COUNTED, /* up to `allowed`, which is above zero */
    ROW_FORBIDDEN,
};

struct size_row {
    struct bounds bounds;
    enum row_kind kind;
    long allowed;
    const char *demand; /* the allowance in words */
    const char *place;  /* "FILE:LINE" */
};

#define SIZE_ROWS_MAX 32

struct size_table {
    struct size_row rows[SIZE_ROWS_MAX];
    size_t row_count;
};

/* NULL if the rule has another kind of limit. */
const struct size_table *rule_table(const struct rule *rule);

/* Of the rows that hold a mark: a forbidding one, else the narrowest, else the strictest. */
const struct size_row *size_row_choose(const struct size_row **rows, size_t count);
