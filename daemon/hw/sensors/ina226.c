/*
 * TI INA226, a monitor of shunt and bus voltage (datasheet SBOS547). Its own current register is
 * left alone: that needs a calibration word, which rounds, and which a brown-out silently clears.
 */
#include "base/clock.h"
#include "hw/sensors/driver.h"

enum { REG_CONFIG, REG_SHUNT, REG_BUS, REG_FLAGS = 0x06, REG_MAKER = 0xfe, REG_DIE = 0xff };
enum { CHANNEL_SHUNT, CHANNEL_BUS };

#define MAKER_TI 0x5449
#define DIE_INA226 0x2260
#define DIE_REVISION 0x000f
#define FLAG_READY 0x0008

/* One shot of 16 averages, 1.1 ms each of shunt and bus: about two frames of a 60 Hz panel. */
#define CONFIG_ONE_SHOT 0x4523
#define ONE_SHOT_NS (NS_PER_US * 16 * (1100 + 1100))

#define SHUNT_MV_PER_COUNT 0.0025
#define BUS_V_PER_COUNT 0.00125
#define BUS_COUNT_MAX 28800 /* 36 V, the most that the input is specified for */

static bool identify(const struct i2c_device *device, struct error *err)
{
    uint16_t maker, die;

    if (!i2c_read_be16(device, REG_MAKER, &maker, err) ||
        !i2c_read_be16(device, REG_DIE, &die, err))
        return false;
    if (maker != MAKER_TI || (die & ~DIE_REVISION) != DIE_INA226)
        return fail(err, ERROR_STATION, "not an INA226: its ID is 0x%04x 0x%04x", maker, die);
    return true;
}

/* The write also clears the ready flag, so an older result cannot pass for this one. */
static bool start(const struct i2c_device *device, struct conversion *conversion, struct error *err)
{
    conversion->duration_ns = ONE_SHOT_NS;
    return i2c_write_be16(device, REG_CONFIG, CONFIG_ONE_SHOT, err);
}

static bool read_samples(const struct i2c_device *device, struct sample *samples, struct error *err)
{
    uint16_t shunt, bus, config;

    /* The configuration comes last, to vouch for the two before it. */
    if (!i2c_read_be16(device, REG_SHUNT, &shunt, err) ||
        !i2c_read_be16(device, REG_BUS, &bus, err) ||
        !i2c_read_be16(device, REG_CONFIG, &config, err))
        return false;
    if (config != CONFIG_ONE_SHOT)
        return fail(err, ERROR_STATION, "the chip was reset while it measured; check its supply");
    if (bus > INT16_MAX)
        return fail(err, ERROR_STATION, "0x%04x cannot be a bus voltage", bus);

    int counts = shunt > INT16_MAX ? shunt - 0x10000 : shunt;
    samples[CHANNEL_SHUNT].raw = counts * SHUNT_MV_PER_COUNT;
    samples[CHANNEL_SHUNT].saturated = counts == INT16_MAX || counts == INT16_MIN;
    samples[CHANNEL_BUS].raw = bus * BUS_V_PER_COUNT;
    samples[CHANNEL_BUS].saturated = bus > BUS_COUNT_MAX;
    return true;
}

static enum collected collect(const struct i2c_device *device, struct conversion *conversion,
                              struct error *err)
{
    uint16_t flags;

    if (!i2c_read_be16(device, REG_FLAGS, &flags, err))
        return COLLECTED_ERROR;
    if (!(flags & FLAG_READY))
        return COLLECTED_NOTHING_YET;
    return read_samples(device, conversion->samples, err) ? COLLECTED_SAMPLES : COLLECTED_ERROR;
}

const struct sensor_driver ina226_driver = {
    .chip = "ina226",
    .addresses = {0x40, 0x4f},
    .kind = SENSOR_SHUNT_MONITOR,
    .channels = {[CHANNEL_SHUNT] = QUANTITY_CURRENT, [CHANNEL_BUS] = QUANTITY_VOLTAGE},
    .channel_count = 2,
    .reverse_max = 0.1, /* ten times its offset */
    .identify = identify,
    .start = start,
    .collect = collect,
};
