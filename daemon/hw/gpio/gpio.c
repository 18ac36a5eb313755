/* Finds a line by label or name, since the chips' numbers change between kernels. */
#include "hw/gpio/gpio.h"

#include <errno.h>
#include <glob.h>
#include <string.h>

#include "hw/gpio/gpio_chip.h"

static void report_missing(const struct line_address *address, struct error *err)
{
    if (!address->chip)
        error_set(err, ERROR_STATION, "no GPIO chip has a line named \"%s\"", address->name);
    else if (address->name)
        error_set(err, ERROR_STATION, "no GPIO chip labelled \"%s\" has a line named \"%s\"",
                  address->chip, address->name);
    else
        error_set(err, ERROR_STATION, "no GPIO chip labelled \"%s\" has a line %u", address->chip,
                  address->offset);
}

static struct gpio_line *claim_as(const struct line_address *address, enum line_use use,
                                  struct error *err)
{
    struct gpio_line *line = NULL;
    glob_t chips;

    report_missing(address, err);
    if (glob("/dev/gpiochip*", 0, NULL, &chips) != 0)
        return NULL;

    for (size_t i = 0; i < chips.gl_pathc && !line; i++) {
        const char *path = chips.gl_pathv[i];
        enum claim claim = gpio_chip_claim(path, address, use, &line);

        if (claim == CLAIM_NO_ACCESS)
            error_set(err, ERROR_STATION, "%s: %s", path, strerror(errno));
        if (claim == CLAIM_REFUSED) {
            error_set(err, ERROR_STATION, "%s: %s", path,
                      errno == EBUSY ? "the line is in use; gpioinfo shows by whom"
                                     : strerror(errno));
            break;
        }
    }
    globfree(&chips);
    return line;
}

struct gpio_line *gpio_claim(const struct line_address *address, struct error *err)
{
    return claim_as(address, LINE_OUTPUT, err);
}

struct gpio_line *gpio_claim_input(const struct line_address *address, struct error *err)
{
    return claim_as(address, LINE_INPUT, err);
}

bool gpio_is_held(const struct line_address *address)
{
    bool is_held = false;
    glob_t chips;

    if (glob("/dev/gpiochip*", 0, NULL, &chips) != 0)
        return false;
    for (size_t i = 0; i < chips.gl_pathc && !is_held; i++)
        is_held = gpio_chip_is_held(chips.gl_pathv[i], address);
    globfree(&chips);
    return is_held;
}
