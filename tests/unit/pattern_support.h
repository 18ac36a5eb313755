/* What the pattern tests share: a panel to load patterns for, and a check of every pixel. */
#pragma once

#include "profile/profile.h"
#include "tests/unit/test.h"

#define WHITE 0xffffff

/* What a pixel should be, worked out for that pixel alone. */
struct formula {
    uint32_t (*pixel)(const struct formula *formula, const struct canvas *canvas, int x, int y);
    uint32_t first;
    uint32_t second;
    int across;
    int down;
};

/*
 * The patterns and points in `yaml` for 1024 x 768 pixels of 0.25 x 0.5 mm, or NULL. Valid until
 * the next call.
 */
const struct profile *patterns_from(int bits, const char *yaml);

/* With a spare row above and below, and `padding` spare pixels after each row. */
struct canvas draw(const struct pattern *pattern, int width, int height, int padding);

/* Holds every pixel to the formula at many sizes and pitches, and all around them to be untouched.
 */
void check_pattern(const struct profile *profile, const char *name, struct formula formula);
