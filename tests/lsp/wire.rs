//! A running server, and the messages to and from it.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

/// Only turns a hang into a failure.
const GIVE_UP_AFTER: Duration = Duration::from_secs(300);

/// It never answers the server's own requests by itself.
pub(crate) struct Wire {
    pub(crate) process: Child,
    /// Everything that has been received, in order.
    pub(crate) log: Vec<Value>,
    incoming: Receiver<Value>,
    last_id: u64,
}

impl Wire {
    pub(crate) fn spawn(args: &[&str]) -> Self {
        Self::spawn_program(env!("CARGO_BIN_EXE_domc").as_ref(), args)
    }

    pub(crate) fn spawn_program(program: &OsStr, args: &[&str]) -> Self {
        let mut command = Command::new(program);
        command.envs(crate::SERVER_ENVIRONMENT.iter().copied());
        let mut process =
            command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        Self { process, log: Vec::new(), incoming, last_id: 0 }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// Sends a request, and returns its id.
    pub(crate) fn begin(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        id
    }

    pub(crate) fn response(&mut self, id: u64) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    /// The result of a request, which must not fail.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        let response = self.response(id);
        response.get("result").unwrap_or_else(|| panic!("{method} failed: {response}")).clone()
    }

    /// The first message, past or to come, that passes a test.
    pub(crate) fn wait(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        let mut next = 0;
        loop {
            if next == self.log.len() {
                assert!(self.receive(), "the server ended, after {:?}", self.log.last());
            }
            if test(&self.log[next]) {
                return self.log[next].clone();
            }
            next += 1;
        }
    }

    /// The parameters of the first such notification.
    pub(crate) fn wait_for(&mut self, method: &str, test: impl Fn(&Value) -> bool) -> Value {
        self.wait(|message| message["method"] == method && test(&message["params"]))["params"]
            .take()
    }

    /// Reads to the end of the output, and returns the exit status.
    pub(crate) fn ending(&mut self) -> Option<i32> {
        while self.receive() {}
        self.process.wait().unwrap().code()
    }

    fn receive(&mut self) -> bool {
        let message = self.incoming.recv_timeout(GIVE_UP_AFTER);
        assert_ne!(message, Err(RecvTimeoutError::Timeout), "after {:?}", self.log.last());
        let message = message.inspect(|it| assert_eq!(it["jsonrpc"], "2.0", "stray output: {it}"));
        message.map(|message| self.log.push(message)).is_ok()
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// The next message. Any other output comes as a JSON string, and fails the test.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&length| length > 0)?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let Some(Ok(length)) = length.map(str::parse) else { return Some(header.into()) };
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap_or_else(|_| String::from_utf8_lossy(&body).into()))
}
