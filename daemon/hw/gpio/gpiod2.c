/* Lines through libgpiod 2. */
#include "hw/gpio/gpio_chip.h"

#if GPIOD_MAJOR >= 2

#include <errno.h>
#include <gpiod.h>
#include <stdlib.h>
#include <string.h>

#include "base/arena.h"

struct kernel_line {
    struct gpio_line line;
    struct gpiod_line_request *request;
    unsigned offset;
};

static bool line_set(struct gpio_line *line, bool on, struct error *err)
{
    struct kernel_line *self = CONTAINER_OF(line, struct kernel_line, line);
    enum gpiod_line_value value = on ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;

    if (gpiod_line_request_set_value(self->request, self->offset, value) < 0)
        return fail(err, ERROR_STATION, "cannot set the GPIO line: %s", strerror(errno));
    return true;
}

static void line_release(struct gpio_line *line)
{
    struct kernel_line *self = CONTAINER_OF(line, struct kernel_line, line);

    gpiod_line_request_release(self->request);
    free(self);
}

static const struct gpio_ops ops = {.set = line_set, .release = line_release};

/* -1 if the line is not on this chip. */
static int find_offset(struct gpiod_chip *chip, const struct line_address *address)
{
    struct gpiod_chip_info *info = gpiod_chip_get_info(chip);
    if (!info)
        return -1;

    bool is_wanted = !address->chip || strcmp(gpiod_chip_info_get_label(info), address->chip) == 0;
    size_t line_count = gpiod_chip_info_get_num_lines(info);
    gpiod_chip_info_free(info);

    if (!is_wanted)
        return -1;
    if (address->name)
        return gpiod_chip_get_line_offset_from_name(chip, address->name);
    return address->offset < line_count ? (int)address->offset : -1;
}

static bool configure_output(struct gpiod_line_config *config, unsigned offset, bool active_low)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    if (!settings)
        return false;

    gpiod_line_settings_set_active_low(settings, active_low);
    bool ok = gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT) == 0 &&
              gpiod_line_settings_set_output_value(settings, GPIOD_LINE_VALUE_INACTIVE) == 0 &&
              gpiod_line_config_add_line_settings(config, &offset, 1, settings) == 0;
    gpiod_line_settings_free(settings);
    return ok;
}

static struct gpiod_line_request *request_output(struct gpiod_chip *chip, unsigned offset,
                                                 bool active_low)
{
    struct gpiod_request_config *request_config = gpiod_request_config_new();
    struct gpiod_line_config *line_config = gpiod_line_config_new();
    struct gpiod_line_request *request = NULL;

    if (request_config && line_config && configure_output(line_config, offset, active_low)) {
        gpiod_request_config_set_consumer(request_config, GPIO_CONSUMER);
        request = gpiod_chip_request_lines(chip, request_config, line_config);
    }
    gpiod_line_config_free(line_config);
    gpiod_request_config_free(request_config);
    return request;
}

enum claim gpio_chip_claim(const char *path, const struct line_address *address,
                           struct gpio_line **line)
{
    struct gpiod_chip *chip = gpiod_chip_open(path);
    if (!chip)
        return CLAIM_NO_ACCESS;

    int offset = find_offset(chip, address);
    struct gpiod_line_request *request =
        offset < 0 ? NULL : request_output(chip, offset, address->active_low);
    int cause = errno;
    gpiod_chip_close(chip); /* a request has a descriptor of its own */
    errno = cause;
    if (!request)
        return offset < 0 ? CLAIM_ELSEWHERE : CLAIM_REFUSED;

    struct kernel_line *self = allocate(1, sizeof(*self));
    *self = (struct kernel_line){.line.ops = &ops, .request = request, .offset = offset};
    *line = &self->line;
    return CLAIM_DONE;
}

#endif
