/* The part of gpio_claim() that differs between libgpiod 1 and 2. */
#pragma once

#include "hw/gpio/gpio.h"

#define GPIO_CONSUMER "paneld"

enum claim {
    CLAIM_DONE,
    CLAIM_ELSEWHERE, /* the line is not on this chip */
    CLAIM_NO_ACCESS, /* the chip would not open; errno says why */
    CLAIM_REFUSED,   /* the line is here, but cannot be had; errno says why */
};

enum line_use { LINE_OUTPUT, LINE_INPUT };

bool gpio_chip_is_held(const char *path, const struct line_address *address);
enum claim gpio_chip_claim(const char *path, const struct line_address *address, enum line_use use,
                           struct gpio_line **line);
