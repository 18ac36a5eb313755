/* Text or bytes that grow in an arena: `struct buffer out = {.arena = arena};`. */
#pragma once

#include <stdarg.h>

#include "base/arena.h"

struct buffer {
    struct arena *arena;
    char *data; /* NULL while empty, otherwise followed by a NUL */
    size_t length;
    size_t capacity;
};

/* Growing leaves the smaller copies in the arena. This spares them where the size is known. */
void buffer_reserve(struct buffer *buffer, size_t length);

void buffer_append(struct buffer *buffer, const void *bytes, size_t length);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list args) PRINTF_LIKE(2, 0);

/* Adds an item to a list in prose, after ", " unless it is the first. */
void buffer_list(struct buffer *buffer, const char *item);

/* Never NULL. */
const char *buffer_text(const struct buffer *buffer);
