/* GPIO outputs. Levels are logical: "on" is a low pin where the line is active low. */
#pragma once

#include "base/error.h"

struct line_address {
    const char *chip; /* its label; NULL to look for `name` on every chip */
    const char *name; /* NULL where the line is known by its offset */
    unsigned offset;
    bool active_low;
};

struct gpio_line {
    const struct gpio_ops *ops;
};

struct gpio_ops {
    bool (*set)(struct gpio_line *line, bool on, struct error *err);
    void (*release)(struct gpio_line *line);
};

/* Requests one of the kernel's lines as an output that is off from the first moment. */
struct gpio_line *gpio_claim(const struct line_address *address, struct error *err);
