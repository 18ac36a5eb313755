/* Numbers distinct texts in the order they come, and finds a text's number in constant time. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

/* Start from `{.arena = arena}`. */
struct text_index {
    struct arena *arena;
    const char **texts; /* copies, by number */
    size_t count;

    struct text_slot *slots;
    size_t slot_count;
    unsigned char hash_key[16]; /* random, so that no file can be made to clash */
};

/* The text's number, which is the count so far if the text is new. */
size_t text_index_add(struct text_index *index, const char *text);

bool text_index_find(const struct text_index *index, const char *text, size_t *number);
