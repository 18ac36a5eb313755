#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* One transaction with one chip: a write, then a read, then STOP. Either part may be empty. */
struct i2c_transfer {
    int address;
    const uint8_t *out;
    size_t out_size;
    uint8_t *in;
    size_t in_size;
};

struct i2c_bus {
    const struct i2c_ops *ops;
};

struct i2c_ops {
    bool (*transfer)(struct i2c_bus *bus, const struct i2c_transfer *transfer, struct error *err);
    void (*close)(struct i2c_bus *bus);
};

/* The kernel's /dev/i2c-NUMBER. */
struct i2c_bus *i2c_dev_open(int number, struct error *err);

struct i2c_device {
    struct i2c_bus *bus;
    int address;
};

/* For a chip that has no register pointer, or whose pointer is already set. */
MUST_CHECK bool i2c_read(const struct i2c_device *device, uint8_t *bytes, size_t size,
                         struct error *err);
MUST_CHECK bool i2c_write(const struct i2c_device *device, const uint8_t *bytes, size_t size,
                          struct error *err);
MUST_CHECK bool i2c_read_byte(const struct i2c_device *device, uint8_t *value, struct error *err);
MUST_CHECK bool i2c_write_byte(const struct i2c_device *device, uint8_t value, struct error *err);

/* A 16-bit register that travels high byte first. */
MUST_CHECK bool i2c_read_be16(const struct i2c_device *device, uint8_t reg, uint16_t *value,
                              struct error *err);
MUST_CHECK bool i2c_write_be16(const struct i2c_device *device, uint8_t reg, uint16_t value,
                               struct error *err);

/* Likewise, low byte first. */
MUST_CHECK bool i2c_read_le16(const struct i2c_device *device, uint8_t reg, uint16_t *value,
                              struct error *err);
MUST_CHECK bool i2c_write_le16(const struct i2c_device *device, uint8_t reg, uint16_t value,
                               struct error *err);
