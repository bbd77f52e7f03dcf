#!/bin/sh
# Passes a lot of panels if each unit's EDID is sound and equals the golden one,
# apart from its serial number and date. Every file in FOLDER and below it is a unit.
#
#   incoming-inspection.sh GOLDEN FOLDER
#
# Exit status: 0 every unit passed, 1 a unit failed, 2 there was nothing to inspect.
set -u

if [ $# -ne 2 ]; then
    echo "usage: $0 GOLDEN FOLDER" >&2
    exit 2
fi
golden=$1
lot=$2

if ! details=$(panelscope verify-checksum "$golden" 2>&1); then
    printf 'The golden dump is unusable.\n%s\n' "$details" >&2
    exit 2
fi

units=0
failed=0
if ! files=$(find -L "$lot" ! -type d); then
    echo "$lot cannot be read in full" >&2
    exit 2
fi
while IFS= read -r unit; do
    [ -n "$unit" ] || continue
    units=$((units + 1))
    details="it is no regular file"
    if [ -f "$unit" ] &&
        details=$(panelscope verify-checksum "$unit" 2>&1) &&
        details=$(panelscope diff "$golden" "$unit" --ignore serial --ignore date 2>&1); then
        printf 'pass  %s\n' "$unit"
    else
        failed=$((failed + 1))
        printf 'FAIL  %s\n' "$unit"
        printf '%s\n' "$details" | sed 's/^/    /'
    fi
done <<UNITS
$(printf '%s\n' "$files" | sort)
UNITS

if [ "$units" -eq 0 ]; then
    echo "$lot holds no dumps" >&2
    exit 2
fi
echo "$failed of $units units failed"
[ "$failed" -eq 0 ]
