#include "hw/display/video.h"
#include "hw/selftest/checks.h"

static void check_mode(struct selftest *test, struct display *display)
{
    const struct screen *screen = &test->profile->screen;
    struct video video = {.display = display, .clock = test->clock};
    struct error err;

    if (video_blank(&video, screen, &err) && video_start(&video, &err) &&
        video_verify(&video, &err))
        check_passed(test, "mode",
                     arena_printf(test->arena, "%d x %d at %.2f Hz", screen->columns, screen->rows,
                                  video.verified_hz));
    else
        check_failed(test, "mode", &err,
                     "choose a timing within the datasheet's that the card can make (HDMI needs 25"
                     " MHz or more), or another connector");
    video_reset(&video);
}

void check_display(struct selftest *test, bool is_gated)
{
    const struct wiring *wiring = test->wiring;
    struct error err;
    struct display *display = test->backend->open_display(test->backend, &wiring->display, &err);

    if (!display) {
        error_prefix(&err, "%s", wiring->display_place);
        check_failed(test, "display", &err, "take `connector` from panelctl devices");
        check_skipped(test, "mode", "there is no display");
        return;
    }
    check_passed(test, "display", wiring->display.connector);
    if (!test->profile)
        check_skipped(test, "mode", "no panel was named");
    else if (!is_gated)
        check_skipped(test, "mode",
                      "without a video gate, it would reach a panel that has no power");
    else
        check_mode(test, display);
    display->ops->close(display);
}
