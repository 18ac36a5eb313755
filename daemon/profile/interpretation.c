#include <string.h>

#include "profile/profile.h"

/* What follows the key in the path, or NULL if the path does not start with it. */
static const char *skip_key(const char *path, const char *key)
{
    size_t length = strlen(key);

    if (strncmp(path, key, length) != 0 || (path[length] != '\0' && path[length] != '.'))
        return NULL;
    return path + length + (path[length] == '.');
}

bool interpretation_is_of(const struct interpretation *reading, const char *section,
                          const char *name)
{
    const char *rest = skip_key(reading->path, section);

    return rest && (!name || skip_key(rest, name));
}
