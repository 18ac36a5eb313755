#include "hw/sensors/driver.h"

const struct sensor_driver *const sensor_drivers[] = {
    &ina226_driver,
    &opt3001_driver,
    NULL,
};

const struct mux_driver *const mux_drivers[] = {
    &tca9548a_driver,
    NULL,
};
