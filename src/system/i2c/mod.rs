//! The EEPROM behind a display's DDC lines.
