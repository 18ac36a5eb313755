#include "hw/backend.h"

static struct gpio_line *claim_line(struct backend *backend, const struct output *output,
                                    struct error *err)
{
    (void)backend;
    return gpio_claim(&output->line, err);
}

static struct i2c_bus *open_bus(struct backend *backend, int number, struct error *err)
{
    (void)backend;
    return i2c_dev_open(number, err);
}

static struct display *open_display(struct backend *backend, const struct display_address *address,
                                    struct error *err)
{
    (void)backend;
    return drm_display_open(address, err);
}

struct backend *backend_kernel(void)
{
    static struct backend kernel = {claim_line, open_bus, open_display};

    return &kernel;
}
