#include "hw/dimmer/sysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct path {
    char text[PATH_MAX];
};

static struct path path_of(const char *folder, const char *name)
{
    struct path path;

    snprintf(path.text, sizeof(path.text), "%s/%s", folder, name);
    return path;
}

bool sysfs_read(const char *folder, const char *name, char *text, size_t size, struct error *err)
{
    int fd = open(path_of(folder, name).text, O_RDONLY | O_CLOEXEC);
    ssize_t length = fd < 0 ? -1 : read(fd, text, size - 1);
    int cause = errno;

    if (fd >= 0)
        close(fd);
    if (length < 0)
        return fail(err, ERROR_STATION, "%s/%s: %s", folder, name, strerror(cause));
    text[length] = '\0';
    text[strcspn(text, "\n")] = '\0';
    return true;
}

bool sysfs_write_text(const char *folder, const char *name, const char *text, struct error *err)
{
    int fd = open(path_of(folder, name).text, O_WRONLY | O_TRUNC | O_CLOEXEC);
    bool ok = fd >= 0 && write(fd, text, strlen(text)) >= 0;
    int cause = errno;

    if (fd >= 0)
        close(fd);
    return ok || fail(err, ERROR_STATION, "%s/%s: cannot write %s: %s", folder, name, text,
                      strerror(cause));
}

bool sysfs_write(const char *folder, const char *name, long value, struct error *err)
{
    char text[24];

    snprintf(text, sizeof(text), "%ld", value);
    return sysfs_write_text(folder, name, text, err);
}

bool sysfs_allows(const char *folder, const char *name, int mode)
{
    return access(path_of(folder, name).text, mode) == 0;
}
