/* A power order that would harm the panel, or cannot be kept, is refused before a unit meets it. */
#include "profile/sections.h"

static bool feeds_logic(const struct power_step *step)
{
    return step->rail && !step->rail->feeds_backlight;
}

/* Signals into an unpowered panel flow through its input protection. */
static void check_signals(struct node *list, const struct power_step *steps, size_t count, bool up)
{
    bool has_logic = false, powered = false;

    for (size_t i = 0; i < count; i++)
        has_logic |= feeds_logic(&steps[i]);
    for (size_t i = 0; has_logic && i < count; i++) {
        size_t at = up ? i : count - 1 - i;
        powered |= feeds_logic(&steps[at]);
        if (!powered && (steps[at].kind == SWITCH_VIDEO || steps[at].kind == SWITCH_STRAPS))
            node_problem(node_item(list, at), "%s would be on while no logic rail is",
                         steps[at].name);
    }
}

static void check_deadlines(struct node *list, const struct power_step *steps, size_t count)
{
    decimal earliest[POWER_STEPS_MAX] = {0};

    for (size_t i = 1; i < count && steps[i].after; i++) {
        const struct range *wait = &steps[i].wait_ms;
        decimal from = earliest[steps[i].after - steps];
        earliest[i] = from + (wait->low > 0 ? wait->low : 0);
        if (earliest[i] < earliest[i - 1])
            earliest[i] = earliest[i - 1];
        if (wait->high != DECIMAL_NONE && earliest[i] - from >= wait->high)
            node_problem(node_item(list, i),
                         "the waits before %s leave it no time: they take %s ms", steps[i].name,
                         decimal_format(earliest[i] - from).text);
    }
}

static void check_list(struct node *list, const struct power_step *steps, bool up)
{
    size_t count = node_item_count(list);

    if (count > POWER_STEPS_MAX)
        return;
    check_signals(list, steps, count, up);
    check_deadlines(list, steps, count);
}

void check_power(const struct profile *profile, struct node *root)
{
    struct node *power = node_get(root, "power");

    check_list(node_get(power, "up"), profile->power.up, true);
    check_list(node_get(power, "down"), profile->power.down, false);
}
