/* Sets of sizes, each a list of boxes that do not overlap. A box is a range in every dimension. */
#pragma once

#include "profile/rule_bounds.h"

#define REGION_BOXES_MAX 256

struct region {
    struct bounds boxes[REGION_BOXES_MAX]; /* without their texts */
    size_t count;
    bool overflowed; /* it took too many boxes, and some are lost */
};

/* Every size that a finding can have: lengths above 0, and a ratio of at least 1. */
struct bounds box_of_all(void);

/* False if the two have nothing in common. */
bool box_intersect(const struct bounds *a, const struct bounds *b, struct bounds *both);

/* Size and ratio follow from length and width, so not every box can hold a finding. */
bool box_is_possible(const struct bounds *box);

/* In a table's words, without the bounds that go without saying. */
const char *box_text(struct arena *arena, const struct bounds *box);

void region_fill(struct region *region); /* with box_of_all() */
void region_remove(struct region *region, const struct bounds *box);
