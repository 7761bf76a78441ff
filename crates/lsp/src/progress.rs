//! Shows in the editor how far a build is.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use domc_compiler::Stage;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};

use crate::client::Client;
use crate::lock::lock;

const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// The progress of one build. A build that reuses all its stages shows nothing.
pub(crate) struct Progress {
    client: Arc<Client>,
    token: ProgressToken,
    display: Mutex<Display>,
}

enum Display {
    NotYet,
    Updated(Instant),
    Off,
}

impl Progress {
    pub(crate) fn new(client: &Arc<Client>) -> Self {
        let display = if client.abilities().progress { Display::NotYet } else { Display::Off };
        let token = ProgressToken::String(format!("domc/build/{}", client.fresh_number()));
        Self { client: Arc::clone(client), token, display: Mutex::new(display) }
    }

    pub(crate) fn report(&self, stage: Stage, done: usize, total: usize) {
        let Ok(mut display) = self.display.try_lock() else { return };
        let message = || Some(format!("{} {}%", stage.name(), 100 * done / total.max(1)));
        match *display {
            Display::NotYet => self.begin(message()),
            Display::Updated(when) if when.elapsed() >= BETWEEN_REPORTS => {
                let report = WorkDoneProgressReport { message: message(), ..Default::default() };
                self.send(WorkDoneProgress::Report(report));
            }
            Display::Updated(_) | Display::Off => return,
        }
        *display = Display::Updated(Instant::now());
    }

    pub(crate) fn end(&self) {
        if let Display::Updated(_) = std::mem::replace(&mut *lock(&self.display), Display::Off) {
            self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        }
    }

    fn begin(&self, message: Option<String>) {
        let token = self.token.clone();
        self.client.request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token });
        let title = "Building routing tables".to_owned();
        self.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title,
            message,
            ..Default::default()
        }));
    }

    fn send(&self, step: WorkDoneProgress) {
        let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(step));
        self.client.notify::<notification::Progress>(ProgressParams { token, value });
    }
}
