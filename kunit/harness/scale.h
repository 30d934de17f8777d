/* SPDX-License-Identifier: GPL-2.0-only */
/* Steps for a chain that is a backlight or a cooling device. */
#ifndef TLC_SCALE_STEPS_H
#define TLC_SCALE_STEPS_H

#include <linux/math64.h>

#include "steps.h"

#define TLC_BACKLIGHT	"ti,backlight;"
#define TLC_COOLING	"#cooling-cells = <2>;"
#define TLC_MAX_COOLERS	4

/* What a chip that cannot dim by itself needs for either. */
static inline const char *tlc_dimmable(const struct tlc_rig *rig)
{
	if (tlc_is(rig, TLC_WITH_LEVELS))
		return "";
	if (tlc_is(rig, BIT(TLC_5816)))
		return TLC_NO_BLANK "pwm-names = \"g1\", \"g2\";"
		       "pwms = <&pwm 0 5000000 1>, <&pwm 1 5000000 1>;";
	if (tlc_is(rig, TLC_59X))
		return TLC_NO_BLANK "pwm-names = \"g\"; pwms = <&pwm 0 5000000 1>;";
	return TLC_NO_BLANK "pwm-names = \"oe\"; pwms = <&pwm 0 5000000 1>;";
}

static inline void tlc_need_scale(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_LEDS_TLC_BACKLIGHT) || !IS_ENABLED(CONFIG_LEDS_TLC_COOLING))
		kunit_skip(test, "the drivers were built without backlight or cooling");
}

/* The path of one of the backlight's files, for TLC_SYS; it lasts until the test ends. */
static inline const char *tlc_backlight_file(struct tlc_rig *rig, const char *file)
{
	char *path = kunit_kzalloc(rig->test, 64, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, path);
	snprintf(path, 64, "class/backlight/%s/%s", rig->name, file);
	return path;
}

/* Likewise for the cooling device, which the chain must have. */
static inline const char *tlc_cooling_file(struct tlc_rig *rig, const char *file)
{
	char *path = kunit_kzalloc(rig->test, 64, GFP_KERNEL);
	unsigned int n;

	KUNIT_ASSERT_NOT_NULL(rig->test, path);
	for (n = 0; n < TLC_MAX_COOLERS; n++) {
		snprintf(path, 64, "class/thermal/cooling_device%u/type", n);
		if (!strcmp(tlc_read(rig, TLC_SYS, path), rig->name))
			break;
	}
	snprintf(path, 64, "class/thermal/cooling_device%u/%s", n, file);
	return path;
}

/* CIE 1931 luminance, in parts per billion, at a backlight level from 0 to 4095. */
static inline u64 tlc_cie_ppb(unsigned int level)
{
	u64 root = div_u64((100ULL * level + 16 * 4095) * 1000000, 116 * 4095);

	if (100 * level <= 8 * 4095)
		return div_u64(1000000000000ULL * level, 9033 * 4095);
	return div_u64(root * root * root, 1000000000);
}

/* An output's mean current, in picoamps. */
static inline u64 tlc_mean_picoamps(struct tlc_rig *rig, unsigned int address)
{
	struct tlcm_light light = tlc_light(rig, address);

	return (u64)light.microamp * light.duty_ppm;
}

#endif
