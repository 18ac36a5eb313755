/* Lines through libgpiod 1.6. Each is requested alone: setting one of a group clears the rest. */
#include "hw/gpio/gpio_chip.h"

#if GPIOD_MAJOR == 1

#include <errno.h>
#include <gpiod.h>
#include <stdlib.h>
#include <string.h>

#include "base/arena.h"

struct kernel_line {
    struct gpio_line line;
    struct gpiod_chip *chip;
    struct gpiod_line *handle;
};

static bool line_set(struct gpio_line *line, bool on, struct error *err)
{
    struct kernel_line *self = CONTAINER_OF(line, struct kernel_line, line);

    if (gpiod_line_set_value(self->handle, on) < 0)
        return fail(err, ERROR_STATION, "cannot set the GPIO line: %s", strerror(errno));
    return true;
}

static void line_release(struct gpio_line *line)
{
    struct kernel_line *self = CONTAINER_OF(line, struct kernel_line, line);

    gpiod_line_release(self->handle);
    gpiod_chip_close(self->chip);
    free(self);
}

static const struct gpio_ops ops = {.set = line_set, .release = line_release};

static struct gpiod_line *find_line(struct gpiod_chip *chip, const struct line_address *address)
{
    if (address->chip && strcmp(gpiod_chip_label(chip), address->chip) != 0)
        return NULL;
    return address->name ? gpiod_chip_find_line(chip, address->name)
                         : gpiod_chip_get_line(chip, address->offset);
}

enum claim gpio_chip_claim(const char *path, const struct line_address *address,
                           struct gpio_line **line)
{
    struct gpiod_chip *chip = gpiod_chip_open(path);
    if (!chip)
        return CLAIM_NO_ACCESS;

    struct gpiod_line *handle = find_line(chip, address);
    int flags = address->active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0;
    if (!handle || gpiod_line_request_output_flags(handle, GPIO_CONSUMER, flags, 0) < 0) {
        int cause = errno;
        gpiod_chip_close(chip);
        errno = cause;
        return handle ? CLAIM_REFUSED : CLAIM_ELSEWHERE;
    }

    struct kernel_line *self = allocate(1, sizeof(*self));
    *self = (struct kernel_line){.line.ops = &ops, .chip = chip, .handle = handle};
    *line = &self->line;
    return CLAIM_DONE;
}

#endif
