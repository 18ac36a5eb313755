#include "grading/judging.h"

#include <stdlib.h>

#define MARKS_NAMED_MAX 5

static const char *const lack_names[] = {
    "the place", "the color", "the length", "the width", "the depth", "the inspector's call",
};

void mark_list_add(struct judging *judging, struct mark_list *list, const struct mark *mark,
                   unsigned lacks)
{
    *ARENA_PUSH(judging->scratch, list->items, list->count) = mark;
    list->lacks |= lacks;
}

static int compare_indexes(const void *left, const void *right)
{
    size_t a = *(const size_t *)left;
    size_t b = *(const size_t *)right;

    return (a > b) - (a < b);
}

static void list_findings(struct arena *arena, const struct mark_list *marks,
                          struct violation *violation)
{
    size_t count = 0;

    for (size_t i = 0; i < marks->count; i++)
        for (size_t j = 0; j < marks->items[i]->count; j++)
            count += marks->items[i]->flaws[j]->index_count;
    violation->findings = ARENA_NEW(arena, size_t, count);
    for (size_t i = 0; i < marks->count; i++) {
        for (size_t j = 0; j < marks->items[i]->count; j++) {
            const struct flaw *flaw = marks->items[i]->flaws[j];

            for (size_t k = 0; k < flaw->index_count; k++)
                violation->findings[violation->finding_count++] = flaw->indexes[k];
        }
    }
    qsort(violation->findings, count, sizeof(size_t), compare_indexes);
}

static struct violation compose(struct judging *judging, const struct mark_list *marks,
                                const char *text)
{
    const struct rule *rule = judging->rule;
    struct violation violation = {.clause = rule->clause, .defect_class = rule->defect_class};
    struct buffer message = {.arena = judging->scratch};

    buffer_printf(&message, "%s: %s%s", rule->title, text,
                  rule->house_limit ? " (house limit)" : "");
    for (size_t i = 0; i < marks->count && i < MARKS_NAMED_MAX; i++) {
        buffer_printf(&message, i ? "; " : ": ");
        mark_describe(&message, marks->items[i]);
    }
    if (marks->count > MARKS_NAMED_MAX)
        buffer_printf(&message, "; and %zu more", marks->count - MARKS_NAMED_MAX);
    violation.message = arena_strdup(judging->arena, buffer_text(&message));
    list_findings(judging->arena, marks, &violation);
    return violation;
}

void judging_violate(struct judging *judging, const struct mark_list *marks, const char *format,
                     ...)
{
    struct grade *grade = judging->grade;
    struct buffer text = {.arena = judging->scratch};
    va_list args;

    judging->violated = true;
    if (judging->supposing)
        return;
    va_start(args, format);
    buffer_vprintf(&text, format, args);
    va_end(args);
    *ARENA_PUSH(judging->arena, grade->violations, grade->violation_count) =
        compose(judging, marks, buffer_text(&text));
}

void judging_ask(struct judging *judging, const struct mark_list *marks)
{
    struct grade *grade = judging->grade;
    struct buffer text = {.arena = judging->scratch};

    if (marks->count == 0)
        return;
    for (size_t i = 0; i < COUNT_OF(lack_names); i++)
        if (marks->lacks >> i & 1)
            buffer_printf(&text, "%s %s", text.length ? " and" : "cannot be judged without",
                          lack_names[i]);
    *ARENA_PUSH(judging->arena, grade->questions, grade->question_count) =
        compose(judging, marks, buffer_text(&text));
}

void judging_crowd(struct judging *judging, size_t allowed, const char *where,
                   struct mark_list (*find)(struct judging *judging, const struct mark_list *placed,
                                            size_t allowed))
{
    struct mark_list placed = {0};
    struct mark_list unplaced = {0};

    if (judging->marks.count <= allowed)
        return;
    for (size_t i = 0; i < judging->marks.count; i++) {
        const struct mark *mark = &judging->marks.items[i];
        unsigned lacks = mark_place_lacks(mark);

        mark_list_add(judging, lacks ? &unplaced : &placed, mark, lacks);
    }

    struct mark_list crowd = find(judging, &placed, allowed);

    if (crowd.count)
        judging_violate(judging, &crowd, "%zu found in %s, %s", crowd.count, where,
                        allowance_text(judging->scratch, (long)allowed));
    /* Missing places matter only if those marks could fill up a crowd. */
    else if (unplaced.count > allowed ||
             (unplaced.count && find(judging, &placed, allowed - unplaced.count).count))
        judging_ask(judging, &unplaced);
}

/* Whether dots that turn out to touch can break the rule. Otherwise that only makes them fewer. */
static bool fears_groups(const struct rule *rule)
{
    if (rule->selection.pixels != PIXELS_ANY)
        return true;
    return rule->grouping.link != LINK_NONE &&
           (rule->type->frees || !range_is_any(&rule->grouping.members));
}

/* A dot without a place is taken to be alone, which is open to question if there are others. */
static void ask_for_dot_places(struct judging *judging, struct flaws flaws)
{
    struct selection selection = judging->rule->selection;
    struct mark_list unplaced = {0};
    size_t dot_count = 0;

    selection.pixels = PIXELS_ANY;
    flaws = flaws_select(judging->scratch, &selection, flaws);
    for (size_t i = 0; i < flaws.count; i++)
        dot_count += flaws.items[i]->kind->shape == SHAPE_DOT;
    for (size_t i = 0; i < flaws.count && dot_count > 1; i++) {
        const struct flaw *flaw = flaws.items[i];
        bool has_company = judging->rule->grouping.mixed ||
                           (i > 0 && flaws.items[i - 1]->kind == flaw->kind) ||
                           (i + 1 < flaws.count && flaws.items[i + 1]->kind == flaw->kind);

        if (flaw->kind->shape == SHAPE_DOT && flaw->place_lacks && has_company) {
            struct mark *mark = ARENA_NEW(judging->scratch, struct mark, 1);

            *mark = mark_from_flaws(judging->screen, &flaws.items[i], 1);
            mark_list_add(judging, &unplaced, mark, flaw->place_lacks);
        }
    }
    judging_ask(judging, &unplaced);
}

/*
 * No limit is easier to keep with more marks. So what the sure marks break is broken, and what
 * they keep even with the doubtful ones is kept. Only in between is there a question.
 */
static void judge_marks(struct judging *judging, struct marks marks)
{
    struct mark_list doubtful = {0};
    size_t question_count = judging->grade->question_count;

    for (size_t i = 0; i < marks.count; i++)
        if (marks.items[i].doubt)
            mark_list_add(judging, &doubtful, &marks.items[i], marks.items[i].doubt);
    judging->marks = marks;
    if (doubtful.count) {
        judging->marks = (struct marks){ARENA_NEW(judging->scratch, struct mark, marks.count), 0};
        for (size_t i = 0; i < marks.count; i++)
            if (!marks.items[i].doubt)
                judging->marks.items[judging->marks.count++] = marks.items[i];
    }
    judging->rule->type->judge(judging);
    if (doubtful.count == 0)
        return;

    bool violated = judging->violated;

    judging->grade->question_count = question_count; /* they are about to be asked again */
    judging->marks = marks;
    judging->supposing = true;
    judging->rule->type->judge(judging);
    if (judging->violated && !violated)
        judging_ask(judging, &doubtful);
}

void rule_judge(struct arena *arena, const struct screen *screen, const struct rule *rule,
                struct flaws flaws, struct grade *grade)
{
    struct arena scratch = {0};
    struct judging judging = {&scratch, screen, rule, .arena = arena, .grade = grade};
    struct flaws selected = flaws_select(&scratch, &rule->selection, flaws);

    if (selected.count)
        judge_marks(&judging, marks_select(&scratch, screen, rule, selected));
    if (flaws.count > 1 && fears_groups(rule))
        ask_for_dot_places(&judging, flaws);
    arena_free(&scratch);
}
