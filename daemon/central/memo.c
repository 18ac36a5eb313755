#include "central/memo.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/arena.h"

static int open_memo(const char *db_path, int flags)
{
    struct arena arena = {0};
    int fd = open(arena_printf(&arena, "%s-central", db_path), flags | O_CLOEXEC, 0644);

    arena_free(&arena);
    return fd;
}

int64_t memo_read(const char *db_path, struct db *db)
{
    int fd = open_memo(db_path, O_RDONLY);
    struct journal_place place;
    struct error ignored;
    bool is_ours;

    if (fd < 0)
        return 0;

    bool ok = read(fd, &place, sizeof(place)) == sizeof(place) &&
              journal_has(db, place, &is_ours, &ignored) && is_ours;
    close(fd);
    return ok ? place.entry : 0;
}

bool memo_write(const char *db_path, struct journal_place place)
{
    int fd = open_memo(db_path, O_WRONLY | O_CREAT);

    if (fd < 0)
        return false;

    bool ok = write(fd, &place, sizeof(place)) == sizeof(place);
    close(fd);
    return ok;
}
