//! Hands each request to its feature.

use std::sync::Arc;
use std::time::Duration;

use domc_edit::Action;
use domc_syntax::Span;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{LanguageServer, LspService};

use super::{capabilities, fallbacks};
use crate::features::{
    actions, completion, folding, formatting, hints, hover, lenses, navigation, outline, rename,
    semantic_tokens,
};
use crate::preview::messages::{
    AddQueryParams, Copied, CopyParams, EditParams, Edits, Found, LocateParams, MoveParams,
    Picture, PictureParams, Trial,
};
use crate::preview::{edit, locate, picture};
use crate::revision::Revision;
use crate::view::View;
use crate::workspace::Workspace;

/// How long a hover or a lens waits for tables before it answers without them.
const PATIENCE: Duration = Duration::from_millis(250);
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(super) struct Server {
    workspace: Arc<Workspace>,
}

impl Server {
    pub(super) fn new(workspace: &Arc<Workspace>) -> Self {
        Self { workspace: Arc::clone(workspace) }
    }

    pub(super) fn service(workspace: &Arc<Workspace>) -> LspService<Self> {
        let builder = LspService::build(|_| Self::new(workspace))
            .custom_method("domc/picture", Self::picture)
            .custom_method("domc/locate", Self::locate)
            .custom_method("domc/targetAt", Self::target_at)
            .custom_method("domc/edit", Self::edit)
            .custom_method("domc/try", Self::try_out)
            .custom_method("domc/copy", Self::copy)
            .custom_method("domc/move", Self::drag)
            .custom_method("domc/addQuery", Self::add_query);
        builder.finish().0
    }

    /// Runs a feature on the document as it is now. One that is not open gets `null`.
    async fn answer<T: Send + 'static, A: Into<Option<T>>>(
        &self,
        document: TextDocumentIdentifier,
        feature: impl FnOnce(&View) -> A + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(revision) = self.workspace.revision(&document.uri) else { return Ok(None) };
        let view = revision.view(document.uri);
        compute(move || feature(&view).into()).await
    }

    async fn answer_at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        feature: impl FnOnce(&View, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let TextDocumentPositionParams { text_document, position } = place;
        self.answer(text_document, move |view| feature(view, view.offset(position))).await
    }

    async fn picture(&self, params: PictureParams) -> Result<Option<Picture>> {
        loop {
            let options = params.options.clone().unwrap_or_default();
            let draw = move |view: &View| Some(picture::picture(view, options, params.cursor));
            match self.answer(params.text_document.clone(), draw).await? {
                Some(Err(domc_compiler::Cancelled)) => continue,
                Some(Ok(picture)) => return Ok(Some(picture)),
                None => return Ok(None),
            }
        }
    }

    async fn locate(&self, params: LocateParams) -> Result<Option<Range>> {
        self.answer(params.text_document, move |view| locate::locate(view, &params.target)).await
    }

    async fn target_at(&self, params: TextDocumentPositionParams) -> Result<Option<Found>> {
        self.answer_at(params, locate::target_at).await
    }

    async fn edit(&self, params: EditParams) -> Result<Option<Edits>> {
        self.answer(params.text_document, move |view| {
            edit::edit(view, &params.action, params.on.as_deref())
        })
        .await
    }

    async fn try_out(&self, params: EditParams) -> Result<Option<Trial>> {
        self.answer(params.text_document, move |view| {
            edit::try_out(view, &params.action, params.on.as_deref())
        })
        .await
    }

    async fn drag(&self, params: MoveParams) -> Result<Option<Edits>> {
        let MoveParams { text_document, target, by } = params;
        self.edit(EditParams {
            text_document,
            action: Action::Move { targets: vec![target], by },
            on: None,
        })
        .await
    }

    async fn add_query(&self, params: AddQueryParams) -> Result<Option<Edits>> {
        let AddQueryParams { text_document, from, to } = params;
        self.edit(EditParams { text_document, action: Action::AddQuery { from, to }, on: None })
            .await
    }

    async fn copy(&self, params: CopyParams) -> Result<Option<Copied>> {
        self.answer(params.text_document, move |view| edit::copy(view, &params.targets)).await
    }
}

/// Runs work on a thread where it holds up nothing, and contains its panic.
pub(super) async fn compute<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| Error::internal_error())
}

fn tokens(view: &View, span: Span) -> SemanticTokens {
    fallbacks::tokens(&view.abilities, semantic_tokens::within(view, span))
}

async fn give_tables_a_moment(revision: &Revision) {
    _ = tokio::time::timeout(PATIENCE, revision.settled()).await;
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        let capabilities = capabilities::offered(&self.workspace.client.abilities());
        let version = Some(env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name: "domc".into(), version });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn shutdown(&self) -> Result<()> {
        self.workspace.clear();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.workspace.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.workspace.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.workspace.close(&params.text_document.uri);
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        self.answer(text_document, move |view| actions::actions(view, range, &context)).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let client = &self.workspace.client;
        if params.command != actions::APPLY_FIX || !client.abilities().needs_fix_command() {
            return Err(Error::invalid_params("there is no such command"));
        }
        let (uri, version, edits): actions::FixArguments =
            serde_json::from_value(params.arguments.into())
                .map_err(|error| Error::invalid_params(error.to_string()))?;
        let view = self.workspace.revision(&uri).map(|revision| revision.view(uri));
        let view =
            view.filter(|view| view.version == version).ok_or_else(Error::content_modified)?;
        let edit = view.workspace_edit(edits);
        client
            .request::<request::ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label: None, edit });
        Ok(None)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let complete = |view: &View, offset| {
            Some(fallbacks::completions(&view.abilities, completion::complete(view, offset)?))
        };
        self.answer_at(params.text_document_position, complete).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        let Some(revision) = self.workspace.revision(&text_document.uri) else { return Ok(None) };
        let view = revision.view(text_document.uri.clone());
        let offset = view.offset(position);
        if compute(move || hover::tells_of_tables(&view, offset)).await? {
            give_tables_a_moment(&revision).await;
        }
        compute(move || hover::hover(&revision.view(text_document.uri), offset)).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_at(params.text_document_position_params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let find = move |view: &View, offset| navigation::references(view, offset, params.context);
        self.answer_at(params.text_document_position, find).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_at(params.text_document_position_params, navigation::highlights).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer_at(params, rename::prepare).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let edit = move |view: &View, offset| rename::rename(view, offset, &params.new_name);
        let refusal =
            |reason: String| Error { message: reason.into(), ..Error::new(REQUEST_FAILED) };
        self.answer_at(params.text_document_position, edit).await?.transpose().map_err(refusal)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let outline = |view: &View| fallbacks::outline(&view.abilities, outline::outline(view));
        self.answer(params.text_document, outline).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(params.text_document, formatting::format).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        let folds = |view: &View| {
            let mut folds = folding::folds(view);
            folds.truncate(view.abilities.most_folds.unwrap_or(usize::MAX));
            folds
        };
        self.answer(params.text_document, folds).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let all = |view: &View| tokens(view, view.whole());
        Ok(self.answer(params.text_document, all).await?.map(SemanticTokensResult::Tokens))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let some = move |view: &View| tokens(view, view.span(params.range));
        Ok(self.answer(params.text_document, some).await?.map(SemanticTokensRangeResult::Tokens))
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let hints = move |view: &View| hints::within(view, view.span(params.range));
        self.answer(params.text_document, hints).await
    }

    /// A client that cannot be told to ask again gets its lenses when the tables are done.
    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let uri = &params.text_document.uri;
        while let Some(revision) = self.workspace.revision(uri).filter(|it| it.awaits_routes()) {
            if self.workspace.client.abilities().lens_refresh {
                give_tables_a_moment(&revision).await;
                break;
            }
            revision.settled().await;
        }
        self.answer(params.text_document, lenses::lenses).await
    }
}
