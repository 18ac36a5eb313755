/* Every kind of limit that a rule can set. The loader knows them only through this table. */
#include "profile/rule.h"

extern const struct limit_type limit_table, limit_total, limit_spacing, limit_circle, limit_window;

const struct limit_type *const limit_types[] = {
    &limit_table, &limit_total, &limit_spacing, &limit_circle, &limit_window, NULL,
};
