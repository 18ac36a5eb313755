#pragma once

#include "base/buffer.h"
#include "base/error.h"

/*
 * Appends a whole file or pipe to `contents`; "-" is standard input. Refuses a device, a pipe
 * without a writer, and more than `limit` bytes.
 */
MUST_CHECK bool file_read(const char *path, size_t limit, struct buffer *contents,
                          struct error *err);
