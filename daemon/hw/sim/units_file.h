/* The --sim-units file of docs/simulator.md. */
#pragma once

#include "hw/sim/blemish.h"
#include "hw/sim/simulator.h"

enum trait {
    TRAIT_WHITE_CD_M2,
    TRAIT_BLACK_CD_M2,
    TRAIT_BACKLIGHT_MA,
    TRAIT_LOGIC_MA,
    TRAIT_UNIFORMITY,
    TRAIT_COUNT,
};

/* What the file says of one serial. */
struct unit_entry {
    decimal traits[TRAIT_COUNT]; /* DECIMAL_NONE where the unit is as a good one */
    struct blemish *blemishes;
    size_t blemish_count;
};

struct units_file {
    struct arena arena;
    size_t count;
    struct listed_unit *listed; /* and, in the same order: */
    struct unit_entry *entries;
};

/* Adds to a zeroed struct, whose arena is the caller's to free. */
MUST_CHECK bool units_file_read(struct units_file *file, const char *path, struct error *err);

/* NULL for a serial that is not listed. */
const struct unit_entry *units_file_find(const struct units_file *file, const char *serial);
