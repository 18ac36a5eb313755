#include "hw/wiring_sensors.h"

#include <string.h>
#include <strings.h>

#include "base/buffer.h"

#define BUS_MAX 1023
#define NO_BUS (-1)
#define NO_ADDRESS 0

/* Notes that `node` names none of the choices, unless it is absent or no text at all. */
static void report_chip(struct node *node, const struct buffer *choices)
{
    const char *chip = node_text(node, NULL);

    if (chip)
        node_problem(node, "there is no driver for \"%s\", only for %s", chip,
                     buffer_text(choices));
}

static const struct mux_driver *load_mux_driver(struct wiring *wiring, struct node *node)
{
    struct buffer choices = {.arena = &wiring->arena};
    const char *chip = node_text(node, "");

    for (const struct mux_driver *const *driver = mux_drivers; *driver; driver++) {
        if (strcasecmp((*driver)->chip, chip) == 0)
            return *driver;
        buffer_list(&choices, (*driver)->chip);
    }
    report_chip(node, &choices);
    return NULL;
}

static const struct sensor_driver *load_sensor_driver(struct wiring *wiring, struct node *node)
{
    struct buffer choices = {.arena = &wiring->arena};
    const char *chip = node_text(node, "");

    for (const struct sensor_driver *const *driver = sensor_drivers; *driver; driver++) {
        if (strcasecmp((*driver)->chip, chip) == 0)
            return *driver;
        buffer_list(&choices, (*driver)->chip);
    }
    report_chip(node, &choices);
    return NULL;
}

/* `allowed` is NULL where the chip is unknown. */
static int load_address(struct node *owner, const struct address_range *allowed)
{
    struct node *node = node_need(owner, "address");
    int address = node_integer(node, 0x08, 0x77, NO_ADDRESS);

    if (address != NO_ADDRESS && allowed && (address < allowed->first || address > allowed->last))
        node_problem(node, "this chip answers at 0x%02x to 0x%02x, not at 0x%02x", allowed->first,
                     allowed->last, address);
    return address;
}

static void report_clash(struct node *owner, int bus, int address, const char *name,
                         const char *place)
{
    if (bus != NO_BUS && address != NO_ADDRESS)
        node_problem(node_get(owner, "address"), "\"%s\" answers at 0x%02x on bus %d too, at %s",
                     name, address, bus, place);
}

static void check_against_muxes(const struct wiring *wiring, struct node *owner, int bus,
                                int address)
{
    for (size_t i = 0; i < wiring->mux_count; i++) {
        const struct mux_wiring *mux = &wiring->muxes[i];
        if (mux->bus == bus && mux->address == address)
            report_clash(owner, bus, address, mux->name, mux->place);
    }
}

static void load_mux(struct wiring *wiring, struct node *node)
{
    struct mux_wiring mux = {.name = node_key(node), .place = node_place(node)};

    mux.driver = load_mux_driver(wiring, node_need(node, "chip"));
    mux.bus = node_integer(node_need(node, "bus"), 0, BUS_MAX, NO_BUS);
    mux.address = load_address(node, mux.driver ? &mux.driver->addresses : NULL);
    check_against_muxes(wiring, node, mux.bus, mux.address);
    *ARENA_PUSH(&wiring->arena, wiring->muxes, wiring->mux_count) = mux;
}

/* Either `bus`, or `mux` and `channel`. */
static void load_route(const struct wiring *wiring, struct sensor_wiring *sensor, struct node *node)
{
    struct node *mux = node_get(node, "mux");
    if (!mux) {
        sensor->bus = node_integer(node_need(node, "bus"), 0, BUS_MAX, NO_BUS);
        return;
    }

    const char *name = node_text(mux, "");
    for (size_t i = 0; i < wiring->mux_count; i++)
        if (strcmp(wiring->muxes[i].name, name) == 0)
            sensor->mux = &wiring->muxes[i];
    if (!sensor->mux)
        node_problem(mux, "there is no mux \"%s\" under muxes", name);

    int last = sensor->mux && sensor->mux->driver ? sensor->mux->driver->channel_count - 1 : 255;
    sensor->mux_channel = node_integer(node_need(node, "channel"), 0, last, MUX_CLOSED);
    sensor->bus = sensor->mux ? sensor->mux->bus : NO_BUS;

    struct node *bus = node_get(node, "bus");
    if (node_integer(bus, 0, BUS_MAX, sensor->bus) != sensor->bus && sensor->bus != NO_BUS)
        node_problem(bus, "the mux \"%s\" is on bus %d", name, sensor->bus);
}

/* Only one channel of one mux is open at a time, but the bus itself is always there. */
static bool hear_each_other(const struct sensor_wiring *a, const struct sensor_wiring *b)
{
    return a->bus == b->bus &&
           (!a->mux || !b->mux || (a->mux == b->mux && a->mux_channel == b->mux_channel));
}

static void set_scale(struct sensor_wiring *sensor, enum quantity quantity,
                      struct channel_scale scale)
{
    for (size_t i = 0; sensor->driver && i < sensor->driver->channel_count; i++)
        if (sensor->driver->channels[i] == quantity)
            sensor->scales[i] = scale;
}

static void load_rail_site(const struct wiring *wiring, struct sensor_wiring *sensor,
                           struct node *node)
{
    struct node *rail = node_need(node, "rail");
    const char *name = node_text(rail, NULL);

    sensor->rail = wiring_output(wiring, SWITCH_RAIL, name);
    if (name && !sensor->rail)
        node_problem(rail, "there is no rail \"%s\" under rails", name);
    for (size_t i = 0; sensor->rail && i < wiring->sensor_count; i++)
        if (wiring->sensors[i].rail == sensor->rail)
            node_problem(rail, "\"%s\" senses this rail too, at %s", wiring->sensors[i].name,
                         wiring->sensors[i].place);

    double ohms = decimal_to_double(node_positive(node_need(node, "shunt_ohm"), DECIMAL_ONE));
    set_scale(sensor, QUANTITY_CURRENT, (struct channel_scale){true, .scale = 1 / ohms});

    struct node *volts_scale = node_get(node, "volts_scale");
    double scale = decimal_to_double(node_decimal(volts_scale, DECIMAL_ONE));
    if (scale == 0)
        node_problem(volts_scale, "cannot be 0");
    set_scale(sensor, QUANTITY_VOLTAGE, (struct channel_scale){true, .scale = scale});
}

static void load_screen_site(const struct wiring *wiring, struct sensor_wiring *sensor,
                             struct node *node)
{
    struct node *at = node_need(node, "at_mm");
    struct point *point = &sensor->point;

    *point = (struct point){DECIMAL_NONE, DECIMAL_NONE};
    if (node_item_count(at) == 2)
        *point =
            (struct point){node_decimal(node_item(at, 0), 0), node_decimal(node_item(at, 1), 0)};
    if (point->x_mm < 0 || point->y_mm < 0)
        node_problem(at, "must be [x, y], in mm from the top left of the active area");
    for (size_t i = 0; point->x_mm >= 0 && i < wiring->sensor_count; i++) {
        const struct sensor_wiring *other = &wiring->sensors[i];
        if (other->driver == sensor->driver && other->point.x_mm == point->x_mm &&
            other->point.y_mm == point->y_mm)
            node_problem(at, "\"%s\" is in this place too, at %s", other->name, other->place);
    }

    struct node *calibration = node_get(node, "calibration");
    decimal factor = node_positive(node_need(calibration, "lux_per_cd_m2"), DECIMAL_ONE);
    struct node *dark = node_get(calibration, "dark_lux");
    double dark_lux = decimal_to_double(node_decimal(dark, 0));
    if (dark_lux < 0)
        node_problem(dark, "cannot be below 0");
    set_scale(sensor, QUANTITY_LUMINANCE,
              (struct channel_scale){calibration != NULL, dark_lux, 1 / decimal_to_double(factor)});
}

static void load_sensor(struct wiring *wiring, struct node *node)
{
    struct sensor_wiring sensor = {.name = node_key(node), .place = node_place(node)};

    sensor.driver = load_sensor_driver(wiring, node_need(node, "chip"));
    load_route(wiring, &sensor, node);
    sensor.address = load_address(node, sensor.driver ? &sensor.driver->addresses : NULL);

    check_against_muxes(wiring, node, sensor.bus, sensor.address);
    for (size_t i = 0; i < wiring->sensor_count; i++) {
        const struct sensor_wiring *other = &wiring->sensors[i];
        if (other->address == sensor.address && hear_each_other(other, &sensor)) {
            report_clash(node, sensor.bus, sensor.address, other->name, other->place);
            break;
        }
    }

    if (sensor.driver ? sensor.driver->site == SENSOR_ON_RAIL : node_get(node, "rail") != NULL)
        load_rail_site(wiring, &sensor, node);
    else
        load_screen_site(wiring, &sensor, node);
    *ARENA_PUSH(&wiring->arena, wiring->sensors, wiring->sensor_count) = sensor;
}

void wiring_load_sensors(struct wiring *wiring, struct node *root)
{
    struct node *muxes = node_get(root, "muxes");
    struct node *sensors = node_get(root, "sensors");

    for (size_t i = 0, count = node_entry_count(muxes); i < count; i++)
        load_mux(wiring, node_entry(muxes, i));
    for (size_t i = 0, count = node_entry_count(sensors); i < count; i++)
        load_sensor(wiring, node_entry(sensors, i));
}
