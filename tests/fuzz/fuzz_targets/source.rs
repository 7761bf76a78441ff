//! The parser, the checks and their fixes; and for a small valid domain, every scheme.

#![no_main]

use domc_compiler::{Code, Compiler, Diagnostic};
use domc_fuzz::{build_and_verify, check, plan_on_grid, use_one_thread};
use libfuzzer_sys::fuzz_target;

fuzz_target!(init: use_one_thread(), |bytes: &[u8]| {
    match bytes {
        [0xFF, plan @ ..] => plan_on_grid(plan).iter().for_each(|text| compile(text)),
        _ => compile(&String::from_utf8_lossy(bytes)),
    }
});

fn compile(text: &str) {
    let mut compiler = Compiler::new(text);
    let diagnostics = check(&compiler);
    diagnostics.iter().for_each(|diagnostic| assert_can_be_shown(diagnostic, text));
    if !diagnostics.iter().any(Diagnostic::is_error) {
        build_and_verify(&mut compiler);
    } else if let Some(fix) = diagnostics.iter().find_map(|diagnostic| diagnostic.fixes.first()) {
        let fixed = fix.apply(text);
        compiler.set_text(&fixed);
        assert_eq!(check(&compiler), check(&Compiler::new(&fixed)), "an edit left a stale answer");
    }
}

fn assert_can_be_shown(diagnostic: &Diagnostic, text: &str) {
    assert_ne!(diagnostic.code, Code::Internal, "{diagnostic:?}");
    let labels = diagnostic.labels.iter().map(|label| label.span);
    let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
    for span in labels.chain(edits).chain([diagnostic.span]) {
        assert!(text.get(span.range()).is_some(), "{span:?} is not in the text: {diagnostic:?}");
    }
}
