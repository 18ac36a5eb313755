#include "station/power.h"

#include <string.h>

#define NEVER INT64_MIN
#define MARGIN_NS NS_PER_MS /* kept beyond a least time, which may itself be excluded */
#define OFF_TRIES 3

/* One way through a list of steps. A millisecond's millionths are nanoseconds, so times compare. */
struct pass {
    struct power *power;
    bool up;
    const struct power_step *steps;
    int64_t switched[POWER_STEPS_MAX]; /* NEVER for a step that was skipped */
    int64_t settled[POWER_STEPS_MAX];  /* when its output had finished moving */
    int64_t all_settled;
    bool stuck; /* something could not be switched off */
};

static int64_t now(const struct power *power)
{
    return clock_now(bench_clock(power->bench));
}

static int64_t later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* As short as is allowed, since delays can only make a wait longer. */
static int64_t least_wait(const struct range *allowed)
{
    if (allowed->low == DECIMAL_NONE)
        return 0;
    if (allowed->high != DECIMAL_NONE && (allowed->high - allowed->low) / 4 < MARGIN_NS)
        return allowed->low + (allowed->high - allowed->low) / 4;
    return allowed->low + MARGIN_NS;
}

static int64_t due_time(const struct pass *pass, const struct power_step *step)
{
    int64_t from = step->after ? pass->settled[step->after - pass->steps] : NEVER;

    return later(pass->all_settled, from == NEVER ? NEVER : from + least_wait(&step->wait_ms));
}

static int64_t counted_from(const struct pass *pass, const struct power_step *step)
{
    return step->after ? pass->switched[step->after - pass->steps] : NEVER;
}

static bool check_in_time(const struct pass *pass, const struct power_step *step, int64_t when,
                          struct error *err)
{
    int64_t from = counted_from(pass, step);

    if (from == NEVER || range_contains(&step->wait_ms, when - from))
        return true;
    return fail(err, ERROR_STATION,
                "power %s: %s came %.1f ms after %s, where the datasheet allows %s ms",
                pass->up ? "up" : "down", step->name, decimal_to_double(when - from),
                step->after->name, range_format(&step->wait_ms, "t").text);
}

static void note_switched(struct pass *pass, size_t index)
{
    struct power *power = pass->power;
    const struct power_step *step = &pass->steps[index];
    struct stored_power_step entry = {pass->up, step->name, NULL, DECIMAL_NONE, RANGE_ANY};
    int64_t from = counted_from(pass, step);
    int64_t when = now(power);

    pass->switched[index] = when;
    pass->all_settled = pass->settled[index] = when + bench_ramp_ns(power->bench, step);
    if (from != NEVER)
        entry = (struct stored_power_step){pass->up, step->name, step->after->name, when - from,
                                           step->wait_ms};
    else if (pass->up)
        entry = (struct stored_power_step){true, step->name, "off", when - power->off_since,
                                           power->order->off_ms};
    *ARENA_PUSH(power->arena, power->log, power->log_count) = entry;
}

static bool step_up(struct pass *pass, size_t index, const struct latch *stop, struct error *err)
{
    struct power *power = pass->power;
    const struct power_step *step = &pass->steps[index];

    /* A step with a deadline is not left out: the datasheet does not let the unit rest there. */
    if (step->wait_ms.high != DECIMAL_NONE)
        stop = NULL;
    if (!clock_wait_until(bench_clock(power->bench), due_time(pass, step), stop, err) ||
        !check_in_time(pass, step, now(power), err))
        return false;

    power->steps_on = index + 1;
    bool ok = bench_switch(power->bench, step, true, err) || fail_in(err, "%s on", step->name);
    note_switched(pass, index);
    return ok && check_in_time(pass, step, pass->switched[index], err);
}

bool power_up(struct power *power, const struct latch *stop, struct error *err)
{
    struct pass pass = {
        .power = power,
        .up = true,
        .steps = power->order->up,
        .all_settled = power->off_since + least_wait(&power->order->off_ms),
    };

    for (size_t i = 0; i < power->order->step_count; i++)
        if (!step_up(&pass, i, stop, err))
            return false;
    return clock_wait_until(bench_clock(power->bench), pass.all_settled, stop, err);
}

static bool may_be_on(const struct power *power, const struct power_step *step)
{
    for (size_t i = 0; i < power->steps_on; i++)
        if (strcmp(power->order->up[i].name, step->name) == 0)
            return true;
    return false;
}

/* A retry that works gets the unit off, but a bench that needed one is still at fault. */
static bool switch_off(struct pass *pass, const struct power_step *step, struct error *err)
{
    struct bench *bench = pass->power->bench;
    struct error again;

    if (bench_switch(bench, step, false, err))
        return true;
    for (int tries = 1; tries < OFF_TRIES; tries++)
        if (bench_switch(bench, step, false, &again))
            return fail_in(err, "%s off", step->name);
    pass->stuck = true;
    return fail_in(err, "%s may still be on; cut the bench's supply before touching the unit",
                   step->name);
}

static bool step_down(struct pass *pass, size_t index, struct error *err)
{
    struct power *power = pass->power;
    const struct power_step *step = &pass->steps[index];

    /* Whatever waits for a step that was never on waits for the one before that instead. */
    if (!may_be_on(power, step)) {
        pass->switched[index] = NEVER;
        pass->settled[index] = pass->all_settled;
        return true;
    }

    clock_sleep_until(bench_clock(power->bench), due_time(pass, step));
    bool ok = switch_off(pass, step, err);
    note_switched(pass, index);
    return ok && check_in_time(pass, step, pass->switched[index], err);
}

bool power_down(struct power *power, struct error *err)
{
    if (!power_is_on(power))
        return true;

    struct pass pass = {.power = power, .steps = power->order->down, .all_settled = NEVER};
    struct error further;
    bool ok = true;

    for (size_t i = 0; i < power->order->step_count; i++)
        ok &= step_down(&pass, i, ok ? err : &further);
    if (!pass.stuck)
        power->steps_on = 0;
    power->off_since = pass.all_settled;
    return ok;
}

void power_init(struct power *power, struct bench *bench)
{
    *power = (struct power){.bench = bench};
    power->off_since = now(power);
}

bool power_begin(struct power *power, const struct power_order *order, struct arena *arena,
                 struct error *err)
{
    power->arena = arena;
    power->log = NULL;
    power->log_count = 0;
    if (power_is_on(power))
        return power_down(power, err) &&
               fail(err, ERROR_STATION,
                    "the bench was still on from the unit before, and is off now; if this unit was"
                    " plugged in meanwhile, it may have been harmed");
    power->order = order;
    return true;
}
