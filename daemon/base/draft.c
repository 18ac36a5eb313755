#include "base/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static int open_folder_of(const char *path)
{
    char copy[PATH_MAX];

    snprintf(copy, sizeof(copy), "%s", path);
    return open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

/* What root writes in a service's folder is no use unless the service can open it. */
static void give_to_folder_owner(const struct draft *draft)
{
    int folder = open_folder_of(draft->path);
    struct stat status;

    if (folder < 0)
        return;
    if (geteuid() == 0 && fstat(folder, &status) == 0)
        (void)!fchown(draft->fd, status.st_uid, status.st_gid); /* a FAT drive has no owners */
    close(folder);
}

bool draft_open(struct arena *arena, const char *target, mode_t mode, struct draft *draft,
                struct error *err)
{
    *draft = (struct draft){arena_printf(arena, "%s.draft", target), target, -1};

    int fd = open(draft->path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, mode);
    if (fd < 0)
        return fail(err, ERROR_STATION, "%s: cannot create: %m", target);
    if (flock(fd, LOCK_EX | LOCK_NB) != 0 || ftruncate(fd, 0) != 0) {
        error_set(err, ERROR_STATION, "%s: %s", target,
                  errno == EWOULDBLOCK ? "another program is writing it" : strerror(errno));
        close(fd);
        return false;
    }
    draft->fd = fd;
    give_to_folder_owner(draft);
    return true;
}

/* A name is on disk only once its folder is. Some file systems cannot sync one, and say EINVAL. */
static bool sync_name(const char *path)
{
    int folder = open_folder_of(path);
    bool ok = folder < 0 || fsync(folder) == 0 || errno == EINVAL;

    if (folder >= 0)
        close(folder);
    return ok;
}

static bool publish(const struct draft *draft, struct error *err)
{
    return (fsync(draft->fd) == 0 && rename(draft->path, draft->target) == 0 &&
            sync_name(draft->target)) ||
           fail(err, ERROR_STATION, "%s: cannot write: %m", draft->target);
}

bool draft_close(struct draft *draft, bool ok, struct error *err)
{
    if (draft->fd < 0)
        return false;
    ok = ok && publish(draft, err);
    if (!ok)
        unlink(draft->path);
    close(draft->fd);
    return ok;
}
