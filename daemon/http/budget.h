/* Memory that all requests share, so that many at once cannot take what each alone may. */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

#include "base/error.h"

struct budget {
    atomic_size_t used;
};

/* One request's part of a budget. */
struct share {
    struct budget *budget;
    size_t size;
};

/* Never fails while the share stays small, as those of an operator's commands do. */
MUST_CHECK bool share_grow(struct share *share, size_t size, struct error *err);
void share_release(struct share *share);

/* How much of it counts against the budget. */
size_t share_charge(const struct share *share);
