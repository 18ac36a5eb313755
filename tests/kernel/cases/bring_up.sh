# shellcheck shell=sh
# panelctl devices and self-test, on the kernel's own devices.

test_devices_are_listed_with_their_users() {
    panelctl devices >listed
    expect_text "connected; .*1024x768.*display: {connector: Virtual-1}" listed

    start_chips
    start_paneld /test/bench.yaml
    panelctl devices >listed
    expect_text "gpio_chip: bench" listed
    expect_text "vdd, output, used by paneld" listed
    expect_text "SMBus only" listed
}

test_the_self_test_finds_wrong_names_and_a_running_station() {
    start_chips
    echo 0 0 >inputs/vcc
    echo 0 0 >inputs/vdd
    panelctl self-test --bench /test/bench.yaml --panel "$PANEL" >sound || die "$(cat sound)"
    expect_text "^ok *mode *1024 x 768 at 60" sound

    sed 's/Virtual-1/DPI-1/; s/line: vdd,/line: nowhere,/; s/bus: 9, address: 0x41/bus: 7, address: 0x41/' \
        /test/bench.yaml >wrong.yaml
    expect_refusal 4 "^3 of" panelctl self-test --bench wrong.yaml
    expect_text "dtparam=i2c_arm=on" refusal

    start_paneld /test/bench.yaml
    expect_refusal 4 "systemctl stop paneld" panelctl self-test --bench wrong.yaml
}
