/* What the bench asks of the operator while it measures: to move the probe. */
#include <time.h>

#include "hw/target.h"
#include "report/json.h"
#include "station/state.h"

/* Needs `state`. */
static bool await_answer(struct station *station, struct attempt *attempt, struct error *err)
{
    int64_t since = clock_now(clock_real());

    while (attempt->prompts_answered < attempt->prompts_asked && !station->stop.is_set)
        if (!station_check_attended(station, since, err) || !station_nap(station, err))
            return false;
    return !station->stop.is_set || fail(err, ERROR_STOPPED, "stopped on request");
}

bool attempt_ask_for_probe(struct station *station, struct attempt *attempt,
                           const struct exposure *exposure, struct error *err)
{
    struct point point = exposure->probe_at;

    pthread_mutex_lock(&station->state);
    attempt->prompts_asked++;
    attempt->prompt =
        json_pack("{s:s, s:I, s:I, s:o, s:o}", "kind", "probe", "number",
                  (json_int_t)attempt->prompts_asked, "of", (json_int_t)attempt->survey.move_count,
                  "x_mm", decimal_json(point.x_mm), "y_mm", decimal_json(point.y_mm));
    station_announce(station);

    bool ok = await_answer(station, attempt, err);
    json_decref(attempt->prompt);
    attempt->prompt = NULL;
    station_announce(station);
    pthread_mutex_unlock(&station->state);

    if (ok)
        bench_probe_placed(station->bench, point);
    return ok;
}

json_t *attempt_prompt(const struct attempt *attempt)
{
    return attempt->prompts_answered < attempt->prompts_asked ? attempt->prompt : NULL;
}

/* An answer names its prompt, so a doubled one cannot vouch for the next move. */
static bool answer(struct station *station, int64_t attempt_id, int64_t number, struct error *err)
{
    struct attempt *attempt = station_need_attempt(station, attempt_id, err);

    if (!attempt)
        return false;
    if (number < 1 || number > attempt->prompts_asked)
        return fail(err, ERROR_CONFLICT, "the station has not asked that");
    if (number > attempt->prompts_answered) {
        attempt->prompts_answered = number;
        pthread_cond_signal(&station->asked);
        station_announce(station);
    }
    return true;
}

bool station_answer(struct station *station, int64_t attempt_id, int64_t prompt_number,
                    struct error *err)
{
    pthread_mutex_lock(&station->state);
    bool ok = answer(station, attempt_id, prompt_number, err);
    pthread_mutex_unlock(&station->state);
    return ok;
}

/* Needs `state`. NULL once no more prompts can come. */
static const struct attempt *may_ask(const struct station *station, int64_t attempt_id)
{
    const struct attempt *attempt = station_attempt(station, attempt_id);

    return attempt && attempt->phase <= PHASE_MEASURING ? attempt : NULL;
}

json_t *station_wait_prompt(struct station *station, int64_t attempt_id, long timeout_s)
{
    const struct attempt *attempt;
    struct timespec deadline = deadline_in(timeout_s * NS_PER_S);
    bool is_late = false;

    pthread_mutex_lock(&station->state);
    while ((attempt = may_ask(station, attempt_id)) && !attempt_prompt(attempt) && !is_late)
        is_late = pthread_cond_clockwait(&station->prompted, &station->state, CLOCK_MONOTONIC,
                                         &deadline) != 0;
    json_t *json =
        json_pack("{s:o?, s:b}", "prompt", attempt ? json_deep_copy(attempt_prompt(attempt)) : NULL,
                  "measured", attempt == NULL);
    pthread_mutex_unlock(&station->state);
    return json;
}
