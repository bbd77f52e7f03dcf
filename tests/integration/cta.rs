//! CTA-861 blocks.
