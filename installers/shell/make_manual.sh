#!/usr/bin/env bash
# usage: make_manual.sh PROGRAM SUMMARY OUT.1.gz
# A man page from a program's own help, and that of each of its commands, so that they cannot disagree.
set -euo pipefail
program=$1
name=$(basename "$program")

# An indented line is an option and what it does, a deeper one carries it on, and any other is a paragraph.
as_roff() {
    sed -E -e "s|$(dirname "$program")/||" -e 's/\\/\\e/g' -e 's/-/\\-/g' -e '/^$/d' \
        -e 't escaped' -e ':escaped' \
        -e 's/^   +/\\\&/;t' \
        -e 's/^  (([^ ]+ )*[^ ]+)  +/.TP\n\\fB\1\\fR\n\\\&/;t' \
        -e 's/^  (.*)/.TP\n\\fB\1\\fR/;t' \
        -e 's/^/.PP\n\\\&/'
}

{
    printf '.TH %s 1 "" "%s"\n.SH NAME\n%s \\- %s\n.SH DESCRIPTION\n' "${name^^}" "$("$program" --version)" "$name" "$2"
    "$program" --help | as_roff
    for command in $("$program" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'); do
        printf '.SS %s\n' "$command"
        "$program" "$command" --help | as_roff
    done
    printf '.SH SEE ALSO\nThe manual in\n.IR share/doc/oledlab ,\nand the examples in\n.IR share/oledlab/examples .\n'
} | gzip -9n >"$3"
