//! Rules for CTA-861 and HDMI.
