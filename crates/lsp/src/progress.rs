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
    bar: Arc<Mutex<Bar>>,
}

/// What the build shares with the thread that gets the client's answer.
struct Bar {
    token: ProgressToken,
    display: Display,
}

#[derive(Clone, Copy)]
enum Display {
    NotYet,
    /// The token may not be used until the client accepts it. The build does not wait for that.
    Asked {
        has_ended: bool,
    },
    Updated(Instant),
    Off,
}

impl Progress {
    pub(crate) fn new(client: &Arc<Client>) -> Self {
        let display = if client.abilities().progress { Display::NotYet } else { Display::Off };
        let token = ProgressToken::String(format!("domc/build/{}", client.fresh_number()));
        Self { client: Arc::clone(client), bar: Arc::new(Mutex::new(Bar { token, display })) }
    }

    pub(crate) fn report(&self, stage: Stage, done: usize, total: usize) {
        let Ok(mut bar) = self.bar.try_lock() else { return };
        let message = || Some(format!("{} {}%", stage.name(), 100 * done / total.max(1)));
        match bar.display {
            Display::NotYet => {
                bar.display = Display::Asked { has_ended: false };
                let params = WorkDoneProgressCreateParams { token: bar.token.clone() };
                let (shared, message) = (Arc::clone(&self.bar), message());
                let begin = move |client: &Client| lock(&shared).begin(client, message);
                self.client.request_then::<WorkDoneProgressCreate>(params, begin);
            }
            Display::Updated(when) if when.elapsed() >= BETWEEN_REPORTS => {
                let report = WorkDoneProgressReport { message: message(), ..Default::default() };
                bar.send(&self.client, WorkDoneProgress::Report(report));
            }
            Display::Asked { .. } | Display::Updated(_) | Display::Off => {}
        }
    }

    pub(crate) fn end(&self) {
        lock(&self.bar).end(&self.client);
    }
}

impl Bar {
    /// Begins even if the build is over, since a client keeps a token until its progress has ended.
    fn begin(&mut self, client: &Client, message: Option<String>) {
        let Display::Asked { has_ended } = self.display else { return };
        let title = "Building routing tables".to_owned();
        let begin = WorkDoneProgressBegin { title, message, ..Default::default() };
        self.send(client, WorkDoneProgress::Begin(begin));
        if has_ended {
            self.end(client);
        }
    }

    fn end(&mut self, client: &Client) {
        self.display = match self.display {
            Display::Asked { .. } => Display::Asked { has_ended: true },
            Display::Updated(_) => {
                self.send(client, WorkDoneProgress::End(WorkDoneProgressEnd::default()));
                Display::Off
            }
            Display::NotYet | Display::Off => Display::Off,
        };
    }

    fn send(&mut self, client: &Client, step: WorkDoneProgress) {
        let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(step));
        client.notify::<notification::Progress>(ProgressParams { token, value });
        self.display = Display::Updated(Instant::now());
    }
}
