//! Verdicts on the EEPROM of a display: whether it reads soundly, and whether it may be written.
