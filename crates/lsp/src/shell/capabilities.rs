//! What the server tells a client that it offers.

use tower_lsp::lsp_types::*;

use super::fallbacks;
use crate::abilities::Abilities;
use crate::features::actions::APPLY_FIX;

/// The protocol allows some options only if the client has declared that it knows them.
pub(super) fn offered(abilities: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]),
        ..Default::default()
    };
    let actions = if abilities.action_literals {
        Some(actions.into())
    } else {
        abilities.needs_fix_command().then_some(true.into())
    };
    let commands = ExecuteCommandOptions { commands: vec![APPLY_FIX.into()], ..Default::default() };
    let completion = CompletionOptions {
        trigger_characters: Some(vec!["[".into(), ".".into()]),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let tokens = SemanticTokensOptions {
        legend: fallbacks::legend(abilities),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        code_action_provider: actions,
        execute_command_provider: abilities.needs_fix_command().then_some(commands),
        completion_provider: Some(completion),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if abilities.prepare_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        ..Default::default()
    }
}
