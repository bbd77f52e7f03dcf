#!/bin/sh
# Passes a lot of panels if each unit is sound, has a serial number of its own, and equals the
# golden one apart from serial number, date and port. LOT is a folder, an archive or a log.
#
#   incoming-inspection.sh GOLDEN LOT [OPTION]...
exec panelscope lot --golden "$@"
