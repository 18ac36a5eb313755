/* Transfers on an adapter that knows SMBus calls only. */
#pragma once

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "hw/i2c/i2c.h"

typedef bool smbus_adapter(int fd, struct i2c_smbus_ioctl_data *request);

/* Makes the call that puts the same bytes on the wire. Fails with errno, also if there is none. */
MUST_CHECK bool smbus_transfer(smbus_adapter *adapter, int fd, const struct i2c_transfer *transfer);
