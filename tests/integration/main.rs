//! Tests of the real binary and the public API. One crate, so that it links once.
//!
//! Those that need the reference data or another program are ignored unless asked for.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod archives;
mod asked_edits;
mod board;
mod bring_up;
mod build;
mod buyer;
mod check;
mod cta;
mod damage;
mod datasheets;
mod decode;
mod diff;
mod displayid;
mod edits;
mod encode;
mod export;
mod forms;
mod gates;
mod i2c;
mod impact;
mod import;
mod inputs;
mod installation;
mod kernel;
mod library;
mod link_questions;
mod links;
mod lot;
mod manual;
mod mishaps;
mod mode;
mod mode_of_dump;
mod not_applied;
mod notations;
mod one_road;
mod panel;
mod promises;
mod replacement;
mod report;
mod revisions;
mod round_trip;
mod rules_base;
mod rules_cta;
mod rules_displayid;
mod schema;
mod source_code;
mod source_limits;
mod standards;
mod stored_files;
mod streams;
mod summary;
mod support;
mod timing_check;
mod twins;
mod unread_bytes;
mod vendor_notations;
mod verify_checksum;
