//! The list of capcodes and their names that `decode --names` is given.

use std::{error::Error, fs::File, io::Read, path::Path};

use pagerlab_toolkit::names::{NameList, Names};

use crate::remark;

/// A row that cannot be used is named and passed over: a missing name is no reason to miss a page.
pub fn read(path: &Path) -> Result<Names, String> {
    let read = || -> Result<NameList, Box<dyn Error>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(NameList::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(NameList::read(&bytes)?)
    };
    let list = read().map_err(|error| format!("{}: {error}", path.display()))?;
    for line in list.remarks.into_iter().chain(list.bad_rows.iter().map(ToString::to_string)) {
        remark(&format!("{}: {line}", path.display()));
    }
    Ok(list.rules.into_iter().collect())
}
