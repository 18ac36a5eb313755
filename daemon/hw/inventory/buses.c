/* GPIO chips and I2C buses, which say more through their device nodes than in sysfs. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "hw/inventory/search.h"

/* The kernel's own interface is the same under either libgpiod. */
static void describe_line(const struct search *search, int fd, unsigned offset, struct device *line)
{
    struct gpio_v2_line_info info = {.offset = offset};

    line->name = arena_printf(search->arena, "%u", offset);
    if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) != 0) {
        line->problem = arena_printf(search->arena, "cannot be read: %m");
        return;
    }

    const char *direction = info.flags & GPIO_V2_LINE_FLAG_OUTPUT ? "output" : "input";
    line->detail =
        arena_printf(search->arena, "%s, %s", *info.name ? info.name : "unnamed", direction);
    if (info.flags & GPIO_V2_LINE_FLAG_USED)
        line->detail = arena_printf(search->arena, "%s, used by %s", line->detail,
                                    *info.consumer ? info.consumer : "the kernel");
    else
        line->words = arena_printf(search->arena, "line: %u", offset);
}

void describe_gpio_chip(const struct search *search, const char *path, struct device *device)
{
    struct gpiochip_info info = {0};

    device->problem = search_access(search, path);
    if (device->problem)
        return;

    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd >= 0 && ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &info) == 0) {
        device->detail = arena_printf(search->arena, "%s, %u lines", info.label, info.lines);
        device->words =
            arena_printf(search->arena, "gpio_chip: %s", search_quote(search, info.label));
    } else {
        device->problem = arena_printf(search->arena, "cannot be read: %m");
    }
    for (unsigned offset = 0; offset < info.lines; offset++)
        describe_line(search, fd, offset, device_add_part(search, device));
    if (fd >= 0)
        close(fd);
}

static bool is_smbus_only(const char *node)
{
    unsigned long functions = 0;
    int fd = open(node, O_RDWR | O_CLOEXEC);

    if (fd < 0)
        return false;

    bool is_known = ioctl(fd, I2C_FUNCS, &functions) == 0;
    close(fd);
    return is_known && !(functions & I2C_FUNC_I2C);
}

/* A client's folder is named as 1-0040. */
static void describe_client(const struct search *search, const char *path, struct device *client)
{
    const char *driver = search_link(search, path, "driver");

    client->name =
        arena_printf(search->arena, "0x%02lx", strtoul(strrchr(path, '-') + 1, NULL, 16));
    client->detail =
        arena_printf(search->arena, "%s, %s%s", search_read(search, path, "name"),
                     driver ? "bound to the kernel's driver " : "not bound", driver ? driver : "");
}

void describe_i2c_bus(const struct search *search, const char *path, struct device *device)
{
    const char *number = strrchr(path, '-') + 1;
    const char *node = arena_printf(search->arena, "%s/dev/i2c-%s", search->root, number);
    const char *clients =
        arena_printf(search->arena, "%s-[0-9a-f][0-9a-f][0-9a-f][0-9a-f]", number);

    device->detail = arena_printf(search->arena, "%s%s", search_read(search, path, "name"),
                                  is_smbus_only(node) ? ", SMBus only" : "");
    device->words = arena_printf(search->arena, "bus: %s", number);
    device->problem = access(node, F_OK) == 0 ? search_access(search, node)
                                              : "it has no node in /dev: modprobe i2c-dev";
    for (const char **client = search_paths(search, path, clients); *client; client++)
        describe_client(search, *client, device_add_part(search, device));
}
