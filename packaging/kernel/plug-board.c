// SPDX-License-Identifier: GPL-2.0-only
/* kunit.py boots without a device tree, so the tests bring their board as an overlay. */

#include <kunit/of.h>
#include <linux/module.h>
#include <linux/of.h>

OF_OVERLAY_DECLARE(tlc_labels);
OF_OVERLAY_DECLARE(tlc_board);

static int tlc_labels_id, tlc_board_id;

static void tlc_unplug_board(void)
{
	if (tlc_board_id)
		of_overlay_remove(&tlc_board_id);
	if (tlc_labels_id)
		of_overlay_remove(&tlc_labels_id);
}

static int __init tlc_plug(const u8 *begin, const u8 *end, int *id)
{
	return of_overlay_fdt_apply(begin, end - begin, id, NULL);
}

static int __init tlc_plug_board(void)
{
	struct device_node *board __free(device_node) = of_find_node_by_path("/tlc-sim");
	int ret;

	if (board)
		return 0;

	ret = tlc_plug(of_overlay_begin(tlc_labels), of_overlay_end(tlc_labels), &tlc_labels_id);
	if (!ret)
		ret = tlc_plug(of_overlay_begin(tlc_board), of_overlay_end(tlc_board),
			       &tlc_board_id);
	if (ret)
		tlc_unplug_board();
	return ret;
}
late_initcall(tlc_plug_board);
module_exit(tlc_unplug_board);
