/* The operator's commands to a running attempt. */
#include <string.h>

#include "report/json.h"
#include "station/state.h"

/* Needs `state`. */
static struct attempt *inspected(struct station *station, int64_t id, struct error *err)
{
    struct attempt *attempt = station_need_attempt(station, id, err);

    if (!attempt || (attempt->phase == PHASE_INSPECTING && !attempt->finishing))
        return attempt;
    error_set(err, ERROR_CONFLICT, "the inspection %s",
              attempt->phase < PHASE_INSPECTING ? "has not begun yet" : "is over");
    return NULL;
}

/* Watchers hear of a mere flip when it is done. Woken now, they would take its processor. */
static void ask_for_step(struct station *station, struct attempt *attempt, long step)
{
    attempt->next_step = step;
    latch_set(&station->woken);
    if (attempt_awaits_flip(attempt))
        station->revision++;
    else
        station_announce(station);
}

bool station_show_step(struct station *station, int64_t attempt_id, long step, struct error *err)
{
    pthread_mutex_lock(&station->state);
    struct attempt *attempt = inspected(station, attempt_id, err);
    bool ok = attempt && ((size_t)step < attempt->profile->step_count ||
                          fail(err, ERROR_INPUT, "step: the profile has no step %ld", step));
    ok = ok && station_check_step(station, attempt, step, err);
    if (ok && (step != attempt->step || attempt->next_step != NO_STEP || attempt->is_resting))
        ask_for_step(station, attempt, step);
    pthread_mutex_unlock(&station->state);
    pthread_cond_signal(&station->asked); /* only now, or it would wake to a lock that is held */
    return ok;
}

static bool request_finish(struct station *station, int64_t attempt_id, struct error *err)
{
    struct attempt *attempt = station_need_attempt(station, attempt_id, err);

    if (attempt && attempt->finishing)
        return true;
    if (!attempt || !inspected(station, attempt_id, err))
        return false;
    if (!attempt_can_finish(attempt))
        return fail(err, ERROR_CONFLICT, "not every step has been looked at yet");
    attempt->finishing = true;
    station_wake(station);
    station_announce(station);
    return true;
}

/* `records` keeps a finding that is on its way to the disk from missing the grading. */
bool station_finish(struct station *station, int64_t attempt_id, struct error *err)
{
    pthread_mutex_lock(&station->records);
    pthread_mutex_lock(&station->state);
    bool ok = request_finish(station, attempt_id, err);
    pthread_mutex_unlock(&station->state);
    pthread_mutex_unlock(&station->records);
    return ok;
}

bool station_abort(struct station *station, int64_t attempt_id, struct error *err)
{
    pthread_mutex_lock(&station->state);
    bool ok = station_need_attempt(station, attempt_id, err) != NULL;
    if (ok && station->attempt->phase != PHASE_ENDED) {
        latch_set(&station->stop);
        station_wake(station);
    }
    pthread_mutex_unlock(&station->state);
    return ok;
}

/* The rest need `records`, which also keeps the attempt from ending. */

static struct attempt *open_for_entries(struct station *station, int64_t id, struct error *err)
{
    pthread_mutex_lock(&station->state);
    struct attempt *attempt = inspected(station, id, err);
    pthread_mutex_unlock(&station->state);
    return attempt;
}

static json_t *findings_json(const struct attempt *attempt)
{
    json_t *list = json_array();

    for (size_t i = 0; i < attempt->finding_count; i++) {
        struct finding placed = attempt->findings[i];
        struct point place;
        if (finding_place(&attempt->profile->screen, &placed, &place)) {
            placed.x_mm = place.x_mm;
            placed.y_mm = place.y_mm;
        }
        json_t *json = finding_json(&placed);
        json_object_set_new(json, "id", json_integer(attempt->finding_ids[i]));
        json_object_set_new(json, "photo_id", attempt_photo_id(attempt, attempt->finding_ids[i]));
        json_array_append_new(list, json);
    }
    return list;
}

static void regrade(struct station *station, struct attempt *attempt)
{
    struct arena arena = {0};
    struct grade grade = attempt_grade(attempt, &arena);
    json_t *changes = attempt_measurements_json(attempt);
    json_t *recurrences = attempt_find_recurrences(station, attempt);

    json_object_set_new(changes, "findings", findings_json(attempt));
    json_object_set_new(changes, "findings_entered",
                        json_integer((json_int_t)attempt->receipt_count));
    pthread_mutex_lock(&station->state);
    json_decref(attempt->recurrences);
    attempt->recurrences = recurrences;
    attempt_amend(attempt, changes);
    attempt_show_grade(attempt, &grade);
    station_announce(station);
    pthread_mutex_unlock(&station->state);
    arena_free(&arena);
}

static bool add_finding(struct station *station, struct attempt *attempt,
                        const struct finding_request *request, struct error *err)
{
    struct arena *arena = &attempt->arena;
    size_t count = attempt->finding_count;
    struct finding finding;
    bool is_planted;
    bool is_repeat;
    int64_t id;

    if (!attempt_check_repeat(attempt, request, &is_repeat, err))
        return false;
    if (is_repeat)
        return true;
    if (count == FINDINGS_PER_UNIT_MAX)
        return fail(err, ERROR_INPUT, "a unit can have %d findings at most", FINDINGS_PER_UNIT_MAX);
    if (!finding_from_json(arena, attempt->profile, request->fields, &finding, err) ||
        !blind_check_claim(station, attempt, &finding, &is_planted, err))
        return false;
    if (is_planted) {
        attempt_note_receipt(attempt, request, 0);
        return true;
    }
    if (!attempt_store_finding(station->db, attempt, request, &finding, &id, err))
        return false;

    *ARENA_PUSH(arena, attempt->finding_ids, count) = id;
    *ARENA_PUSH(arena, attempt->findings, attempt->finding_count) = finding;
    regrade(station, attempt);
    return true;
}

bool station_add_finding(struct station *station, int64_t attempt_id,
                         const struct finding_request *request, struct error *err)
{
    pthread_mutex_lock(&station->records);
    struct attempt *attempt = open_for_entries(station, attempt_id, err);
    bool ok = attempt && add_finding(station, attempt, request, err);
    pthread_mutex_unlock(&station->records);
    return ok;
}

static bool withdraw_finding(struct station *station, struct attempt *attempt, int64_t id,
                             struct error *err)
{
    size_t at = 0;

    while (at < attempt->finding_count && attempt->finding_ids[at] != id)
        at++;
    if (at == attempt->finding_count)
        return fail(err, ERROR_NOT_FOUND, "the attempt has no such finding");
    if (!db_withdraw_finding(station->db, id, err))
        return false;

    size_t after = --attempt->finding_count - at;
    memmove(&attempt->findings[at], &attempt->findings[at + 1], after * sizeof(struct finding));
    memmove(&attempt->finding_ids[at], &attempt->finding_ids[at + 1], after * sizeof(int64_t));
    regrade(station, attempt);
    return true;
}

bool station_withdraw_finding(struct station *station, int64_t attempt_id, int64_t finding_id,
                              struct error *err)
{
    pthread_mutex_lock(&station->records);
    struct attempt *attempt = open_for_entries(station, attempt_id, err);
    bool ok = attempt && withdraw_finding(station, attempt, finding_id, err);
    pthread_mutex_unlock(&station->records);
    return ok;
}

/* All or nothing: every value is checked before the first is taken. */
static bool enter_values(struct station *station, struct attempt *attempt, json_t *object,
                         struct error *err)
{
    struct survey *survey = &attempt->survey;
    size_t count = attempt->profile->measurement_count;
    decimal *values = ARENA_NEW(&attempt->arena, decimal, count);

    if (!attempt_read_values(attempt, object, values, err))
        return false;
    for (size_t i = 0; i < count; i++) {
        const char *name = survey->measurements[i].spec->name;
        if (json_object_get(object, name) && survey->progress[i] != PROGRESS_OPERATOR)
            return fail(err, ERROR_INPUT, "%s: the bench does not leave this to the operator",
                        name);
    }
    for (size_t i = 0; i < count; i++)
        if (json_object_get(object, survey->measurements[i].spec->name))
            measurement_enter(&survey->measurements[i], values[i]);
    regrade(station, attempt);
    return true;
}

bool station_enter_values(struct station *station, int64_t attempt_id, json_t *values,
                          struct error *err)
{
    pthread_mutex_lock(&station->records);
    struct attempt *attempt = open_for_entries(station, attempt_id, err);
    bool ok = attempt && enter_values(station, attempt, values, err);
    pthread_mutex_unlock(&station->records);
    return ok;
}
