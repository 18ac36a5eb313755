/* Loads the way to a sensor that is a hwmon or IIO channel. */
#include "base/clock.h"
#include "hw/wiring/sections.h"

#define WAIT_MS_MAX 60000
#define HZ_MAX 250000

static double load_optional(struct node *owner, const char *key)
{
    return decimal_to_double(node_positive(node_get(owner, key), 0));
}

static void load_type(struct kernel_channel *channel, enum subsystem subsystem, struct node *node)
{
    channel->name = node_text(node, NULL);
    if (!channel->name)
        return;
    channel->type = channel_type_find(subsystem, channel->name);
    if (!channel->type)
        node_problem(node, "expected a channel such as %s",
                     subsystem == SUBSYSTEM_HWMON
                         ? "in1, curr1, temp1 or humidity1"
                         : "in_voltage0, in_current0, in_illuminance, in_temp or "
                           "in_humidityrelative");
}

static void load_capture(const struct wiring *wiring, struct kernel_channel *channel,
                         struct node *node)
{
    if (channel->type->subsystem == SUBSYSTEM_HWMON)
        node_problem(node, "hwmon is too slow for a photodiode; use an IIO device with a buffer");
    else if (wiring->is_simulated)
        node_problem(node, "the simulator has no IIO buffer; put the photodiode on an ads1015");
    channel->trigger = node_text(node_get(node, "trigger"), NULL);
    channel->hz = node_integer(node_get(node, "hz"), 1, HZ_MAX, 0);
}

void wiring_load_kernel_channel(struct wiring *wiring, struct sensor_wiring *sensor,
                                struct node *node)
{
    struct kernel_channel *channel = ARENA_NEW(&wiring->arena, struct kernel_channel, 1);
    struct node *hwmon = node_get(node, "hwmon");

    channel->devices = hwmon ? "/sys/class/hwmon/hwmon*" : "/sys/bus/iio/devices/iio:device*";
    channel->nodes = "/dev";
    channel->device = node_text(hwmon ? hwmon : node_get(node, "iio"), "");
    channel->wait_ns = node_integer(node_get(node, "wait_ms"), 0, WAIT_MS_MAX, -1) * NS_PER_MS;
    channel->full_scale = load_optional(node, "full_scale");
    channel->step = load_optional(node, "step");
    load_type(channel, hwmon ? SUBSYSTEM_HWMON : SUBSYSTEM_IIO, node_need(node, "channel"));
    if (!channel->type)
        return;

    sensor->kernel = channel;
    sensor->driver = channel->type->driver;
    if (sensor->driver->kind == SENSOR_SHUNT_MONITOR)
        channel->shunt_ohm = load_optional(node, "shunt_ohm");
    if (sensor->driver->kind == SENSOR_ADC && node_get(node, "at_mm"))
        load_capture(wiring, channel, node);
}
