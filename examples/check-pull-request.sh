#!/bin/sh
# Fails if an EDID in FOLDER has changed since the branch left BASE in a way that is not agreed.
# What is agreed for FOLDER/NAME is in agreed/FOLDER/NAME.json. Run it at the top of the repository.
#
#   check-pull-request.sh BASE FOLDER [OPTION]...
set -eu

start=$(git merge-base "$1" HEAD)
changed=$(git -c core.quotePath=false diff --name-only --no-renames --diff-filter=M "$start" -- "$2")
shift 2

status=0
while IFS= read -r file; do
    [ -n "$file" ] || continue
    agreed=agreed/$file.json
    [ -f "$agreed" ] || agreed=
    git cat-file blob "$start:$file" |
        panelscope diff - "$file" ${agreed:+--baseline "$agreed"} "$@" || status=1
done <<FILES
$changed
FILES
exit $status
