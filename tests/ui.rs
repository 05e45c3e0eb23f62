//! What rustc prints for each mistake. `TRYBUILD=overwrite` writes it anew.

use std::path::Path;
use std::{fs, io};

#[test]
fn ui() -> io::Result<()> {
    // trybuild compiles the tests in a crate of its own, and paths start at that crate's folder.
    let files = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/rslr/programs");
    fs::create_dir_all(&files)?;
    for file in fs::read_dir("ui-tests/programs")? {
        let file = file?;
        fs::copy(file.path(), files.join(file.file_name()))?;
    }
    trybuild::TestCases::new().compile_fail("ui-tests/*.rs");
    Ok(())
}
