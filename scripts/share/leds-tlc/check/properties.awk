# SPDX-License-Identifier: GPL-2.0-only
# Prints properties as in a source file. It reads "wc -c" of their files, and then all their
# bytes in decimal.

$2 ~ /\// {
	sizes[files + 0] = $1
	names[files++] = $2
	next
}

$2 != "total" {
	for (i = 1; i <= NF; i++)
		bytes[count++] = $i + 0
}

function is_text(from, to,  i) {
	for (i = from; i < to; i++)
		if (bytes[i] ? bytes[i] < 32 || bytes[i] > 126 : i == from || !bytes[i - 1])
			return 0
	return !bytes[to - 1]
}

function as_text(from, to,  i, text) {
	for (i = from; i < to - 1; i++)
		text = text (bytes[i] ? sprintf("%c", bytes[i]) : "\", \"")
	return "\"" text "\""
}

function as_numbers(from, to,  i, text) {
	for (i = from; i < to; i++)
		text = text ((i - from) % 4 ? "" : " 0x") sprintf("%02x", bytes[i])
	gsub(/0x0+/, "0x", text)
	gsub(/0x /, "0 ", text)
	sub(/0x$/, "0", text)
	return "<" substr(text, 2) ">"
}

END {
	for (file = from = 0; file < files; file++) {
		name = names[file]
		sub(/\/\.\.\/of_node\//, " controller ", name)
		sub(/\/of_node\/+/, " ", name)

		to = from + sizes[file]
		if (from == to)
			print name
		else if (is_text(from, to))
			print name " = " as_text(from, to)
		else
			print name " = " as_numbers(from, to)
		from = to
	}
}
