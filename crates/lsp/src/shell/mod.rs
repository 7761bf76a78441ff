//! The loop that feeds tower-lsp.
//!
//! Messages are started strictly in order, on one thread, and edits finish there. A request takes
//! its version of the document there too, and then goes on elsewhere, so no edit waits for it.

mod capabilities;
mod fallbacks;
mod framing;
mod handlers;
mod params;

use std::io::{self, BufReader, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{future, thread};

use domc_compiler::Files;
use futures::FutureExt;
use tokio::runtime::{self, Runtime};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Response};
use tower_service::Service;

use self::framing::{Call, Incoming};
use self::handlers::Server;
use crate::background;
use crate::client::Client;
use crate::options::{FilesOf, Options};
use crate::workspace::Workspace;

/// How long unfinished requests may hold up the end of the process.
const GRACE: Duration = Duration::from_secs(2);
/// How often the files of linked maps are looked at. Asking the editor to watch them would miss those
/// outside its workspace, and not every editor can.
const POLL: Duration = Duration::from_millis(100);
/// As much as a main thread has, for expressions that are nested to the limit.
const STACK_BYTES: usize = 8 << 20;

/// How a session ended, which decides the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The client asked for `shutdown` first.
    Orderly,
    /// It sent `exit` or closed the input without that.
    Abrupt,
}

/// Serves one client until it sends `exit` or closes `input`.
///
/// The process should end soon after: a thread may be left waiting for input. Unless rayon's global
/// pool is already set up, it is given a low priority. It reads no linked maps: [`serve_with_files`] does.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    options: Options,
) -> io::Result<Ending> {
    run(input, Client::new(output), options, None)
}

/// The same as [`serve`], but `files_of` takes the path of each open domain, and gives the files of its maps.
pub fn serve_with_files(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    options: Options,
    files_of: impl Fn(&Path) -> Arc<dyn Files> + Send + Sync + 'static,
) -> io::Result<Ending> {
    run(input, Client::new(output), options, Some(Box::new(files_of)))
}

fn run(
    input: impl Read + Send + 'static,
    client: Client,
    options: Options,
    files_of: Option<FilesOf>,
) -> io::Result<Ending> {
    background::yield_to_typing();
    let workspace = Arc::new(Workspace::new(client, options, files_of));
    Shell::new(Server::service(&workspace), workspace)?.run(input)
}

struct Shell {
    service: LspService<Server>,
    workspace: Arc<Workspace>,
    runtime: Runtime,
    ending: Ending,
    next_poll: Instant,
}

impl Shell {
    fn new(service: LspService<Server>, workspace: Arc<Workspace>) -> io::Result<Self> {
        let mut runtime = runtime::Builder::new_multi_thread();
        let runtime = runtime.worker_threads(1).thread_stack_size(STACK_BYTES).enable_time();
        Ok(Self {
            service,
            workspace,
            runtime: runtime.build()?,
            ending: Ending::Abrupt,
            next_poll: Instant::now(),
        })
    }

    fn run(mut self, input: impl Read + Send + 'static) -> io::Result<Ending> {
        let inbox = read_ahead(input)?;
        // Nothing is sent on this channel. It closes when the last request has been answered.
        let (in_flight, all_answered) = mpsc::channel::<()>();
        while let Some(message) = inbox.try_recv().ok().or_else(|| self.when_idle(&inbox)) {
            match message {
                Incoming::Call(call) if call.method == "exit" => break,
                Incoming::Call(call) => self.start(call, in_flight.clone()),
                Incoming::Malformed(error) => self.workspace.client.send(&error),
                Incoming::Answer { id: Some(id), is_success } => {
                    self.workspace.client.take_answer(id, is_success)
                }
                Incoming::Answer { id: None, .. } => {}
            }
        }
        self.workspace.clear();
        drop(in_flight);
        _ = all_answered.recv_timeout(GRACE);
        self.runtime.shutdown_background();
        Ok(self.ending)
    }

    fn when_idle(&mut self, inbox: &mpsc::Receiver<Incoming>) -> Option<Incoming> {
        loop {
            // The panic hook has reported the fault, and the next edit may well get round it.
            while panic::catch_unwind(AssertUnwindSafe(|| self.workspace.catch_up())).is_err() {}
            if !self.workspace.has_maps() {
                return inbox.recv().ok();
            }
            match inbox.recv_timeout(self.next_poll.saturating_duration_since(Instant::now())) {
                Err(RecvTimeoutError::Timeout) => {
                    _ = panic::catch_unwind(AssertUnwindSafe(|| self.workspace.follow_maps()));
                    self.next_poll = Instant::now() + POLL;
                }
                message => return message.ok(),
            }
        }
    }

    /// Takes from a call what tower-lsp would lose.
    fn take_note(&mut self, call: &mut Call) {
        let client = &self.workspace.client;
        client.learn_spelling(&call.params);
        match call.method.as_str() {
            "initialize" if call.id.is_some() => client.introduce(&call.params["capabilities"]),
            "shutdown" => self.ending = Ending::Orderly,
            _ => {}
        }
        params::blank_unused(&call.method, &mut call.params);
        let is_serving = client.is_introduced() && self.ending != Ending::Orderly;
        if is_serving && let Some(cause) = params::unreadable_text(&call.method, &call.params) {
            let uri = call.params["textDocument"]["uri"].as_str();
            self.workspace.lose_track(uri, &format!("`{}` is malformed: {cause}", call.method));
        }
    }

    /// Runs a handler up to its first wait, and leaves the rest to the runtime.
    fn start(&mut self, mut call: Call, in_flight: mpsc::Sender<()>) {
        self.take_note(&mut call);
        let client = Arc::clone(&self.workspace.client);
        // The service is only ever unready after `exit`, which it is not shown.
        _ = future::poll_fn(|context| self.service.poll_ready(context)).now_or_never();
        let id = call.id.clone();
        let handler = AssertUnwindSafe(self.service.call(call.into())).catch_unwind();
        let mut exchange = Box::pin(async move {
            let failure = |error| id.map(|id| Response::from_error(id, error));
            let response = match handler.await {
                // tower-lsp leaves an unknown `$/…` request unanswered, as if it were a notification.
                Ok(Ok(response)) => response.or_else(|| failure(Error::method_not_found())),
                Ok(Err(_)) | Err(_) => failure(Error::internal_error()),
            };
            if let Some(response) = response {
                client.send(&response);
            }
            drop(in_flight);
        });
        let _context = self.runtime.enter();
        if exchange.as_mut().now_or_never().is_none() {
            self.runtime.spawn(exchange);
        }
    }
}

/// Reads on a thread of its own, so that a client can always write, whatever we are doing.
fn read_ahead(input: impl Read + Send + 'static) -> io::Result<mpsc::Receiver<Incoming>> {
    let (sender, inbox) = mpsc::channel();
    thread::Builder::new().name("input".into()).stack_size(STACK_BYTES).spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| framing::read(&mut input)).try_for_each(|read| sender.send(read).ok())
    })?;
    Ok(inbox)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    async fn faulty(_: &Server) -> Result<(), Error> {
        panic!("a fault on the first thread")
    }

    async fn faulty_later(_: &Server) -> Result<(), Error> {
        handlers::compute(|| panic!("a fault in a feature")).await
    }

    #[test]
    fn a_panic_fails_only_its_request() {
        let calls = [
            json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
            json!({ "id": 2, "method": "faulty" }),
            json!({ "id": 3, "method": "faultyLater" }),
            json!({ "id": 4, "method": "shutdown" }),
        ];
        let frame =
            |call: Value| format!("Content-Length: {}\r\n\r\n{call}", call.to_string().len());
        let (mut reader, writer) = io::pipe().unwrap();
        let workspace = Arc::new(Workspace::new(Client::new(writer), Options::default(), None));
        let builder = LspService::build(|_| Server::new(&workspace));
        let builder = builder.custom_method("faulty", faulty);
        let (service, _) = builder.custom_method("faultyLater", faulty_later).finish();
        let (input, mut typed) = io::pipe().unwrap();
        let server = thread::spawn(|| Shell::new(service, workspace)?.run(input));
        typed.write_all(calls.map(frame).concat().as_bytes()).unwrap();

        let mut output = String::new();
        let failed = |id| format!(r#""code":-32603,"message":"Internal error"}},"id":{id}"#);
        let expected = [failed(2), failed(3), r#""result":null,"id":4"#.to_owned()];
        while !expected.iter().all(|answer| output.contains(answer)) {
            let mut bytes = [0; 4096];
            let count = reader.read(&mut bytes).unwrap();
            assert!(count > 0, "{output}");
            output += std::str::from_utf8(&bytes[..count]).unwrap();
        }
        drop(typed);
        assert_eq!(server.join().unwrap().unwrap(), Ending::Orderly);
    }
}
