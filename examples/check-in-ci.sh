#!/bin/sh
# Fails unless DUMP is sound and its timings can drive PANEL.
#
#   check-in-ci.sh DUMP PANEL
set -eu

panelscope verify-checksum "$1"
panelscope timing-check "$1" --panel "$2"
