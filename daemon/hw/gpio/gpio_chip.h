/* The part of gpio_claim() that differs between libgpiod 1 and 2. */
#pragma once

#include "hw/gpio/gpio.h"

#define GPIO_CONSUMER "paneld"

enum sighting {
    SIGHTING_NO_ACCESS, /* the chip would not open; errno says why */
    SIGHTING_ELSEWHERE, /* the line is not on this chip */
    SIGHTING_HERE,
    SIGHTING_HELD, /* it is here, and some paneld has it */
};

enum line_use { LINE_OUTPUT, LINE_INPUT };

/* Does not disturb the line. */
enum sighting gpio_chip_look(const char *path, const struct line_address *address);

/* NULL if the line cannot be had; errno says why. */
struct gpio_line *gpio_chip_claim(const char *path, const struct line_address *address,
                                  enum line_use use);
