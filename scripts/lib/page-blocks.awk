# SPDX-License-Identifier: GPL-2.0-only
# Usage: awk -v language=NAME -f page-blocks.awk PAGE
#
# Prints the code blocks in that language of a page in reStructuredText or Markdown. Those in
# "console" come with the page's ".. test:" and ".. needs:" comments; see tests/guest/lib/page.sh.

fenced && /^```/ { fenced = 0 }
indented && /^[^ ]/ { indented = 0 }

fenced && NF { print }
indented && NF { print substr($0, 4) }
language == "console" && /^\.\. (test|needs): / { print }

$0 == ("```" language) { fenced = 1 }
$0 == (".. code-block:: " language) { indented = 1 }
