# shellcheck shell=sh disable=SC2154 # support.sh sets $paneld
# The power order and its waits, from the kernel's gpio_value trace events. Each wait is the
# datasheet's, plus the ramp that bench.yaml gives the step before it.

TRACING=/sys/kernel/tracing

start_trace() {
    echo mono >$TRACING/trace_clock
    echo >$TRACING/trace
    echo 1 >$TRACING/events/gpio/gpio_value/enable
}

# Writes a line such as "1234.567 +vcc" to `edges` for each change of an output, in ms.
read_edges() {
    base=$(sed -n 's/^gpiochip0: GPIOs \([0-9]*\)-.*/\1/p' /sys/kernel/debug/gpio)
    grep . $GPIO_BANK/line*/name | sed 's|.*/line||; s|/name:| |' >names
    sed -n 's/.* \([0-9.]*\): gpio_value: *\([0-9]*\) set /\1 \2 /p' $TRACING/trace |
        awk -v base="$base" '
            NR == FNR { name[base + $1] = $2; next }
            $3 != level[$2] + 0 { printf "%.3f %s%s\n", $1 * 1000, $3 ? "+" : "-", name[$2] }
            { level[$2] = $3 }' names - >edges
}

expect_order() {
    read_edges
    expect "the order" "$*" "$(cut -d ' ' -f 2 edges | xargs)"
}

# expect_wait EDGE NEXT_EDGE LOW_MS [HIGH_MS]
expect_wait() {
    ms=$(awk -v from="$1" -v to="$2" '
        $2 == to && since { print $1 - since; exit }
        $2 == from { since = $1 }' edges)
    expect_that "ms from $1 to $2" "$ms > $3 && $ms < ${4-1e9}"
    printf '%s to %s %.1f ms; ' "$1" "$2" "$ms"
}

UP="+vcc +gate +vdd +enable"
DOWN="-enable -vdd -gate -vcc"

expect_waits_up() {
    expect_wait +vcc +gate "2 + 0.5" "2 + 50"
    expect_wait +gate +vdd 200
}

expect_waits_down() {
    expect_wait -vdd -gate "20 + 200"
    expect_wait -gate -vcc 0 50
    echo
}

start_station() {
    start_trace
    start_chips
    start_paneld "${1-/test/bench.yaml}"
    open_lot
}

start_inspection() {
    api POST /attempts '{"lot_id": 1, "serial": "A"}'
    await station_says phase inspecting
}

expect_verdict() {
    await station_says phase ended
    expect "the verdict" "$1" "$(sql "SELECT verdict FROM unit_results")"
}

test_a_normal_end_and_the_time_off() {
    start_station
    run_unit A
    run_unit B
    expect_order "$UP $DOWN $UP $DOWN"
    expect_waits_up
    expect_wait -vcc +vcc "5 + 1000"
    expect_waits_down
}

test_abort() {
    start_station
    start_inspection
    api POST /attempts/1/abort
    expect_verdict aborted
    expect_order "$UP $DOWN"
    expect_waits_down
}

test_sigterm() {
    start_station
    start_inspection
    stop_paneld
    expect_order "$UP $DOWN"
    expect_waits_down
}

# cycle PANEL
cycle() {
    bare_bench >bench.yaml
    start_trace
    start_paneld bench.yaml
    hold "$1" white
    let_go
}

test_mi0840kt() {
    cycle MI0840KT-3
    expect_order +vcc +gate +vled +enable -enable -vled -gate -vcc
    expect_wait +vcc +gate "2 + 200"
    expect_wait +gate +vled 200
    expect_wait -vled -gate "10 + 200"
    expect_wait -gate -vcc 0 50
    echo
}

test_9928dptl070h() {
    cycle 9928DPTL070H-01
    expect_order +dvdd +avdd +veeg +vcom +vddg +mode +shlr +rstb +gate +led \
        -led -gate -mode -shlr -rstb -vddg -vcom -veeg -avdd -dvdd
    expect_wait +veeg +vcom 10
    expect_wait -vddg -vcom 50
    expect_wait -veeg -avdd 50
    echo
}
