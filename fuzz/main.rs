//! libFuzzer's way in to the targets of `src/fuzz.rs`. `scripts/fuzz` builds and runs it.
#![cfg_attr(fuzzing, no_main)]

#[cfg(fuzzing)]
mod driver {
    use std::sync::LazyLock;

    use exoplan::fuzz::{TARGETS, Target};

    /// Choosing it also writes its seeds into the corpus.
    static TARGET: LazyLock<Target> = LazyLock::new(|| {
        let [name, corpus] =
            ["FUZZ_TARGET", "FUZZ_CORPUS"].map(|key| std::env::var(key).expect(key));
        let names = TARGETS.map(|target| target.name).join(", ");
        let target = TARGETS.into_iter().find(|target| target.name == name);
        let target = target.unwrap_or_else(|| panic!("the targets are: {names}"));
        for (index, seed) in target.seeds().enumerate() {
            std::fs::write(format!("{corpus}/seed-{index}"), seed).expect("a corpus folder");
        }
        target
    });

    libfuzzer_sys::fuzz_target!(init: { LazyLock::force(&TARGET); }, |bytes: &[u8]| {
        (TARGET.run)(bytes);
    });
}

#[cfg(not(fuzzing))]
fn main() {
    eprintln!("run scripts/fuzz, which builds this with coverage");
}
