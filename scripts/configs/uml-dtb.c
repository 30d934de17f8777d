// SPDX-License-Identifier: GPL-2.0-only
/* The dtb= option, for a User-mode Linux that lacks it. This goes on the end of its initrd.c. */

#include <linux/of_fdt.h>

static char *dtb_name __initdata;

static int __init dtb_option(char *value, int *add)
{
	dtb_name = value;
	return 0;
}

__uml_setup("dtb=", dtb_option, "dtb=<file>\n    The board's device tree.\n\n");

void __init read_dtb(void)
{
	long long size;
	void *blob;

	if (!dtb_name || os_file_size(dtb_name, &size))
		return;

	blob = memblock_alloc(size, PAGE_SIZE);
	if (!blob || load_initrd(dtb_name, blob, size) || !early_init_dt_verify(blob))
		panic("cannot load %s\n", dtb_name);

	unflatten_device_tree();
}
