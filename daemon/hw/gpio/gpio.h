/* GPIO lines. Levels are logical: "on" is a low pin where the line is active low. */
#pragma once

#include "base/error.h"

enum line_bias { BIAS_AS_IS, BIAS_NONE, BIAS_PULL_UP, BIAS_PULL_DOWN };

struct line_address {
    const char *chip; /* its label; NULL to look for `name` on every chip */
    const char *name; /* NULL where the line is known by its offset */
    unsigned offset;
    bool active_low;
    enum line_bias bias; /* for an input */
};

struct gpio_line {
    const struct gpio_ops *ops;
    int edge_fd; /* an input's: readable while an edge waits to be taken */
};

struct gpio_ops {
    bool (*set)(struct gpio_line *line, bool on, struct error *err);
    void (*release)(struct gpio_line *line);

    /* For an input. */
    bool (*get)(struct gpio_line *line, bool *on, struct error *err);
    bool (*take_edge)(struct gpio_line *line, struct error *err);
};

/* Requests one of the kernel's lines as an output that is off from the first moment. */
struct gpio_line *gpio_claim(const struct line_address *address, struct error *err);

/* Requests one as an input that reports both edges. */
struct gpio_line *gpio_claim_input(const struct line_address *address, struct error *err);

/* Whether some paneld holds the line. Asking does not disturb it. */
bool gpio_is_held(const struct line_address *address);
