//! A progress bar for long work. It shows only if standard error is a terminal.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const TICK: Duration = Duration::from_millis(250);

/// A handle on the bar, which is hidden until it is started.
#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<Gauge>>);

#[derive(Default)]
struct Gauge {
    stage: String,
    done: u64,
    /// 0 if it is unknown.
    total: u64,
    bar: Option<ProgressBar>,
    is_shown: bool,
}

impl Progress {
    /// Starts to show the bar, and says whether it can. It draws itself from a thread of its own,
    /// so that it moves even while one step takes long.
    pub fn start(&self) -> bool {
        if !std::io::stderr().is_terminal() {
            return false;
        }

        let shared = self.clone();
        let draw = move || {
            loop {
                std::thread::sleep(TICK);
                shared.gauge().draw();
            }
        };
        let is_started = std::thread::Builder::new().spawn(draw).is_ok();
        self.gauge().is_shown = is_started;
        is_started
    }

    fn gauge(&self) -> MutexGuard<'_, Gauge> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_shown(&self) -> bool {
        self.gauge().is_shown
    }

    pub fn update(&self, stage: &str, done: u64, total: u64) {
        let mut gauge = self.gauge();
        gauge.stage = stage.to_owned();
        gauge.done = done;
        gauge.total = total;
    }

    /// Takes the bar away while `print` runs.
    pub fn aside(&self, print: impl FnOnce()) {
        let gauge = self.gauge();
        match &gauge.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    /// Takes the bar away for good, since results are about to be printed.
    pub fn hide(&self) {
        let mut gauge = self.gauge();
        gauge.is_shown = false;
        if let Some(bar) = gauge.bar.take() {
            bar.finish_and_clear();
        }
    }
}

impl Gauge {
    fn draw(&mut self) {
        if !self.is_shown {
            return;
        }

        let template = match (self.done, self.total) {
            (0, 0) => "{spinner} {elapsed} {msg:70!}",
            (_, 0) => "{spinner} {elapsed} {msg}: {pos}",
            _ => "{spinner} {elapsed} {bar:16} {pos}/{len} {msg:42!}",
        };
        let style = ProgressStyle::with_template(template);
        let message = match self.stage.as_str() {
            "" => "working",
            stage => stage,
        };

        let bar = self.bar.get_or_insert_with(ProgressBar::new_spinner);
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        bar.set_message(message.to_owned());
        bar.set_length(self.total);
        bar.set_position(self.done);
        bar.tick();
    }
}
