#!/bin/sh
# Fails unless DUMP is sound, comes from PANEL, and has timings that can drive it.
#
#   check-in-ci.sh DUMP PANEL
set -eu

# These two are only warnings unless they are denied.
panelscope check "$1" --panel "$2" --deny datasheet-identity,datasheet-resolution
panelscope timing-check "$1" --panel "$2"
