//! Between paths and the protocol's names for files.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A text that is in no file gets a path in a folder that cannot exist.
pub fn to_path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return Path::new("/dev/null").join(uri.replace('/', "%2F")) };
    let path = rest.strip_prefix("//").map_or(rest, |host| host.trim_start_matches(|c| c != '/'));
    OsString::from_vec(percent_decode_str(path).collect()).into()
}

pub fn of_path(path: &Path) -> Option<Uri> {
    format!("file://{}", percent_encode(path.as_os_str().as_bytes(), ESCAPED)).parse().ok()
}
