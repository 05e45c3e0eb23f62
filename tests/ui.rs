//! What rustc prints for each mistake, and programs that it must accept. `TRYBUILD=overwrite` pins the errors anew.
//!
//! No case draws a note from rustc itself, since those differ between its releases.

use std::path::Path;
use std::{fs, io};

#[test]
fn each_mistake_has_its_pinned_error_and_each_way_out_compiles() -> io::Result<()> {
    // trybuild compiles the cases in a crate of its own, and a macro's paths start at that crate's folder.
    let programs =
        Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/rslr/programs");
    fs::create_dir_all(&programs)?;
    for file in fs::read_dir("ui-tests/programs")? {
        let file = file?;
        fs::copy(file.path(), programs.join(file.file_name()))?;
    }
    // Without a case that must run, trybuild checks a whole set in one go.
    trybuild::TestCases::new().compile_fail("ui-tests/*.rs");
    trybuild::TestCases::new().pass("ui-tests/pass/*.rs");
    Ok(())
}
