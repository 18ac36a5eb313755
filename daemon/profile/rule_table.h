/* The limit of a rule whose type has the key "table". */
#pragma once

#include "profile/rule_bounds.h"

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
};

#define SIZE_ROWS_MAX 32

struct size_table {
    struct size_row rows[SIZE_ROWS_MAX];
    size_t row_count;
};
