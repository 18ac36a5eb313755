#include "panelctl/output.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "panelctl/terminal.h"

static const char *open_draft;

static void remove_draft(void)
{
    unlink(open_draft);
}

static mode_t default_mode(void)
{
    mode_t mask = umask(0);

    umask(mask);
    return 0666 & ~mask;
}

/* Beside the file that it will replace, which may lie behind a link. */
static int create_draft(struct arena *arena, struct output *output, mode_t mode)
{
    char *target = realpath(output->path, NULL);

    if (target)
        output->path = arena_strdup(arena, target);
    free(target);
    output->draft = arena_printf(arena, "%s.XXXXXX", output->path);

    int fd = mkostemp(output->draft, O_CLOEXEC);
    if (fd < 0)
        return -1;
    open_draft = output->draft;
    terminal_on_interrupt(remove_draft);
    fchmod(fd, mode); /* a FAT drive has no modes, and is none the worse */
    return fd;
}

static int open_descriptor(struct arena *arena, struct output *output)
{
    struct stat status;

    if (strcmp(output->path, "-") == 0 || strcmp(output->path, "/dev/stdout") == 0)
        return dup(STDOUT_FILENO);
    if (stat(output->path, &status) != 0)
        return create_draft(arena, output, default_mode());
    if (!S_ISREG(status.st_mode))
        return open(output->path, O_WRONLY | O_CLOEXEC);
    return access(output->path, W_OK) == 0 ? create_draft(arena, output, status.st_mode & 0777)
                                           : -1;
}

bool output_open(struct arena *arena, const char *path, struct output *output, struct error *err)
{
    *output = (struct output){.file = stdout, .path = path};

    /* A terminal gets the guarded stream, and anything else the very bytes. */
    if (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))
        return true;

    int fd = open_descriptor(arena, output);
    output->file = fd >= 0 ? fdopen(fd, "w") : NULL;
    return output->file || fail(err, ERROR_INPUT, "%s: cannot create: %m", path);
}

static bool finish(const struct output *output)
{
    if (fflush(output->file) != 0 || ferror(output->file))
        return false;
    return !output->draft ||
           (fsync(fileno(output->file)) == 0 && rename(output->draft, output->path) == 0);
}

bool output_close(struct output *output, bool ok, struct error *err)
{
    ok = ok && (finish(output) || fail(err, ERROR_STATION, "%s: cannot write: %m", output->path));
    if (output->file != stdout)
        fclose(output->file);
    if (!ok && output->draft)
        remove_draft();
    terminal_on_interrupt(NULL);
    return ok;
}

const struct report_format *output_format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    const struct report_format *format;

    for (size_t i = 0; dot && (format = report_format_at(i)); i++)
        if (strcasecmp(dot + 1, format->extension) == 0)
            return format;
    return NULL;
}
