//! The machine: its files, its connected displays and outside programs.

pub(crate) mod archive;
pub(crate) mod displays;
pub(crate) mod file;
pub(crate) mod folder;
pub mod i2c;
pub(crate) mod pdf;
mod program;
pub(crate) mod tesseract;

pub use displays::{DRM_FOLDER, DisplaysError};
pub use file::FileError;
pub use pdf::PdfError;
