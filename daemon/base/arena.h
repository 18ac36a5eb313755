/*
 * Memory that is freed all at once: a profile, a parsed file, one attempt. A zeroed struct arena
 * is an empty one. Inputs are bounded before they are allocated for, so running out of memory
 * ends the process and no caller checks for NULL.
 */
#pragma once

#include <stddef.h>

#include "base/macros.h"

struct arena {
    struct arena_block *blocks;
};

/* Zeroed, and aligned for any type. */
void *arena_alloc(struct arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
#define ARENA_NEW(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))

/* Returns `items`, or a roomier copy, with space for one more. Start from NULL and 0. */
void *arena_grow(struct arena *arena, void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));

/* Adds a zeroed element to an array that only this macro has built, and points to it. */
#define ARENA_PUSH(arena, items, count) \
    ((items) = arena_grow(arena, items, count, sizeof(*(items))), &(items)[(count)++])

/* NULL stays NULL. */
char *arena_strdup(struct arena *arena, const char *text);
char *arena_strndup(struct arena *arena, const char *text, size_t length);
char *arena_printf(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

size_t arena_size(const struct arena *arena);

/* Leaves the arena empty and ready for use again. */
void arena_free(struct arena *arena);

/* Zeroed heap memory for what outlives any arena; release it with free(). */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));

_Noreturn void out_of_memory(void);
