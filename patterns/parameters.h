/* A pattern's keys in a profile. Each value that is read, or its default, is also put into words.
 */
#pragma once

#include "base/buffer.h"
#include "patterns/color.h"

struct parameters {
    struct node *node;
    int bits;           /* the panel's, per colour */
    struct buffer text; /* "kind: grid, spacing: 32" */
};

int parameter_integer(struct parameters *parameters, const char *key, int min, int max,
                      int fallback);
int parameter_choice(struct parameters *parameters, const char *key, const char *const *names,
                     int fallback);
uint32_t parameter_color(struct parameters *parameters, const char *key, uint32_t fallback);

/* The key `colors`: one colour or a list. The second takes only colours that have a name. */
struct palette parameter_palette(struct parameters *parameters, const struct palette *fallback);
struct palette parameter_named_palette(struct parameters *parameters,
                                       const struct palette *fallback);

/* For a value that a kind has read from the node by itself. */
void parameter_note(struct parameters *parameters, const char *key, const char *value);
