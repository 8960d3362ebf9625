//! The process around a command: streams, progress, Ctrl-C and the exit status.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use lav_core::Control;

use crate::commands::arguments;
use crate::{Context, Output};

const FAILURE: u8 = 1;
const BAD_INPUT: u8 = 2;

/// After Ctrl-C, how long work that does not poll (a blocked read, say) may keep the process alive.
const GRACE: Duration = Duration::from_secs(3);

/// Runs one command, given without the program's name, and returns the exit status.
pub fn main<T: Into<OsString>>(args: impl IntoIterator<Item = T>) -> u8 {
    let arguments = match arguments::parse(args) {
        Ok(arguments) => arguments,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() { BAD_INPUT } else { 0 };
        }
    };
    let common = arguments.common.clone();
    let mut context = Context::default();
    context.is_text_only = !common.json;
    stop_on_interrupt(context.control.clone());
    let bar = (!common.quiet && io::stderr().is_terminal()).then(ProgressBar::no_length);
    if let Some(bar) = &bar {
        context.control = show_progress(&context.control, bar.clone());
    }
    let watchdog = common.time_limit().map(|limit| {
        context.control = context.control.with_time_limit(limit);
        keep_time_limit(limit, context.control.clone())
    });
    let result = arguments.run(context);
    drop(watchdog);
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
    match result {
        Ok(output) => {
            if !common.quiet {
                (output.warnings.iter()).for_each(|warning| tell("note", warning));
            }
            // The process ends here, and freeing a long result would take as long as writing it.
            print(&ManuallyDrop::new(output), common.json)
        }
        Err(error) => {
            tell("error", &error.to_string());
            if error.is_bad_input() {
                BAD_INPUT
            } else {
                FAILURE
            }
        }
    }
}

/// Writes to stderr, which may be closed.
fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

fn print(output: &Output, json: bool) -> u8 {
    let mut stdout = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let written = match json {
        true => (serde_json::to_writer(&mut stdout, &output.json).map_err(io::Error::from))
            .and_then(|()| writeln!(stdout)),
        false => stdout.write_all(output.text.as_bytes()),
    };
    match written.and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            tell("error", &format!("cannot write the result: {error}"));
            FAILURE
        }
        _ => 0,
    }
}

/// Ctrl-C asks for what is finished so far.
fn stop_on_interrupt(control: Control) {
    // Without the handler Ctrl-C still ends the process, so a failure to set it is no error.
    let _ = ctrlc::set_handler(move || {
        control.cancel();
        std::thread::sleep(GRACE);
        tell("error", "the run was interrupted");
        std::process::exit(FAILURE.into());
    });
}

/// Ends the process if work has not so much as noticed the time limit when a tenth more, or a
/// second, is nearly over: a blocked read, say. Dropping the result calls that off.
fn keep_time_limit(limit: Duration, control: Control) -> Sender<()> {
    let slack = (limit / 10).max(Duration::from_secs(1)).mul_f64(0.9);
    let (running, finished) = mpsc::channel();
    std::thread::spawn(move || {
        let late = finished.recv_timeout(limit.saturating_add(slack));
        if late == Err(RecvTimeoutError::Timeout) && !control.limit_is_noticed() {
            tell(
                "error",
                "the time limit was reached before there was a result",
            );
            std::process::exit(FAILURE.into());
        }
    });
    running
}

fn show_progress(control: &Control, bar: ProgressBar) -> Control {
    if let Ok(style) = ProgressStyle::with_template("{elapsed:>4} {bar:24} {wide_msg}") {
        bar.set_style(style);
    }
    control.with_progress(move |progress| {
        bar.update(|state| {
            state.set_len(progress.total.max(1));
            state.set_pos(progress.done.min(progress.total));
        });
        bar.set_message(progress.stage.to_owned());
    })
}
