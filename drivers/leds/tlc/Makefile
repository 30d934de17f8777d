# SPDX-License-Identifier: GPL-2.0-only

ccflags-y += -I$(src)

obj-$(CONFIG_LEDS_TLC_CORE) += leds-tlc-core.o
leds-tlc-core-y := probe.o
leds-tlc-core-y += firmware/describe.o firmware/property.o
leds-tlc-core-y += board/bus.o board/dimmers.o board/gclk.o board/power.o board/pwm.o
leds-tlc-core-y += board/sck.o board/supplies.o
leds-tlc-core-y += light/current.o light/flush.o light/picture.o light/scale.o
leds-tlc-core-y += light/switches.o
leds-tlc-core-y += diagnosis/err.o diagnosis/scan.o diagnosis/self-test.o
leds-tlc-core-y += diagnosis/reading.o diagnosis/verdicts.o
leds-tlc-core-y += classes/led/device.o classes/led/files.o classes/parse.o
leds-tlc-core-$(CONFIG_LEDS_TLC_HINTS) += firmware/hints.o
leds-tlc-core-$(CONFIG_LEDS_TLC_BACKLIGHT) += classes/backlight.o
leds-tlc-core-$(CONFIG_LEDS_TLC_COOLING) += classes/cooling.o
leds-tlc-core-$(CONFIG_LEDS_TLC_NVMEM) += classes/nvmem.o
leds-tlc-core-$(CONFIG_LEDS_TLC_LAMP_TEST) += classes/lamp-test.o
leds-tlc-core-$(CONFIG_LEDS_TLC_GPIO) += classes/gpio.o
leds-tlc-core-$(CONFIG_LEDS_TLC_FILES) += classes/chain-files.o classes/chip-files.o
leds-tlc-core-$(CONFIG_LEDS_TLC_HWMON) += classes/hwmon.o
leds-tlc-core-$(CONFIG_LEDS_TLC_UEVENTS) += classes/uevent.o
leds-tlc-core-$(CONFIG_LEDS_TLC_SHARE) += classes/share.o
leds-tlc-core-$(CONFIG_LEDS_TLC_BLINK) += classes/led/blink.o light/clock.o
leds-tlc-core-$(CONFIG_LEDS_TLC_FAIL_SAFE) += classes/fail-safe.o
leds-tlc-core-$(CONFIG_LEDS_TLC_PANIC) += classes/panic.o
leds-tlc-core-$(CONFIG_LEDS_TLC_LOG) += classes/log.o
leds-tlc-core-$(CONFIG_LEDS_TLC_VSYNC) += light/vsync.o

obj-$(CONFIG_LEDS_TLC5916) += leds-tlc5916.o
leds-tlc5916-y += chips/tlc5916/main.o
leds-tlc5916-y += chips/tlc5916/plain.o
leds-tlc5916-y += chips/tlc5916/special.o

obj-$(CONFIG_LEDS_TLC6C5712) += leds-tlc6c5712.o
leds-tlc6c5712-y += chips/tlc6c5712/diag.o
leds-tlc6c5712-y += chips/tlc6c5712/main.o
leds-tlc6c5712-y += chips/tlc6c5712/regs.o

obj-$(CONFIG_LEDS_TLC6C5724) += leds-tlc6c5724.o
leds-tlc6c5724-y += chips/tlc6c5724/frame.o
leds-tlc6c5724-y += chips/tlc6c5724/judge.o
leds-tlc6c5724-y += chips/tlc6c5724/main.o
leds-tlc6c5724-y += chips/tlc6c5724/sample.o

obj-$(CONFIG_LEDS_TLC6C5816) += leds-tlc6c5816.o
leds-tlc6c5816-y += chips/tlc6c5816.o

obj-$(CONFIG_LEDS_TLC5947) += leds-tlc5947.o
leds-tlc5947-y += chips/tlc5947.o

obj-$(CONFIG_LEDS_TLC6C598) += leds-tlc6c598.o
leds-tlc6c598-y += chips/tlc6c598.o
