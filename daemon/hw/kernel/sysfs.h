/* The attributes of a device's folder in sysfs. */
#pragma once

#include <stddef.h>

#include "base/arena.h"
#include "base/error.h"

/* Without the newline at its end. */
MUST_CHECK bool sysfs_read(const char *folder, const char *name, char *text, size_t size,
                           struct error *err);

MUST_CHECK bool sysfs_write(const char *folder, const char *name, long value, struct error *err);
MUST_CHECK bool sysfs_write_text(const char *folder, const char *name, const char *text,
                                 struct error *err);

/* As access(2). */
bool sysfs_allows(const char *folder, const char *name, int mode);

/* A finite number, and nothing else. */
MUST_CHECK bool sysfs_read_number(const char *folder, const char *name, double *value,
                                  struct error *err);

/*
 * The folder of the one device that matches the glob `pattern` and is known as `wanted`: by its
 * name, its label, its folder's name, or its parent's address on a bus, such as "1-0040".
 */
const char *sysfs_find(struct arena *arena, const char *pattern, const char *wanted,
                       struct error *err);
