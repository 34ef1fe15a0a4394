//! What rustc shows for each mistake in a grammar. `TRYBUILD=overwrite` renews the `.stderr` files.

use std::fs;
use std::path::Path;

#[test]
fn each_mistake_is_reported_at_its_token() {
    // ABNF paths start at the manifest, which for these cases is the one that trybuild writes.
    let manifest_dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/cfg-suite");
    fs::create_dir_all(&manifest_dir).unwrap();
    for file in ["endless.abnf", "faulty.abnf"] {
        fs::copy(
            Path::new("tests/diagnostics").join(file),
            manifest_dir.join(file),
        )
        .unwrap();
    }

    trybuild::TestCases::new().compile_fail("tests/diagnostics/*.rs");
}
