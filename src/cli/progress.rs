//! A progress bar for long work. It shows only if standard error is a terminal.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const TICK: Duration = Duration::from_millis(250);

#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    stage: String,
    steps: (u64, u64),
    bar: Option<ProgressBar>,
    is_hidden: bool,
}

impl Progress {
    /// The bar draws itself from a thread of its own, so that it moves even while one step takes long.
    pub fn start() -> Option<Self> {
        let progress = std::io::stderr().is_terminal().then(Self::default)?;
        let shared = progress.clone();
        let draw = move || {
            loop {
                std::thread::sleep(TICK);
                shared.with(State::draw);
            }
        };
        std::thread::Builder::new()
            .spawn(draw)
            .ok()
            .map(|_| progress)
    }

    fn with(&self, act: impl FnOnce(&mut State)) {
        act(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner));
    }

    pub fn update(&self, stage: &str, done: u64, total: u64) {
        self.with(|state| (state.stage, state.steps) = (stage.to_owned(), (done, total)));
    }

    /// Takes the bar away for good, since results are about to be printed.
    pub fn hide(&self) {
        self.with(|state| {
            state.is_hidden = true;
            state
                .bar
                .take()
                .iter()
                .for_each(ProgressBar::finish_and_clear);
        });
    }
}

impl State {
    fn draw(&mut self) {
        if self.is_hidden {
            return;
        }
        let (done, total) = self.steps;
        let template = match self.steps {
            (0, 0) => "{spinner} {elapsed} {msg:70!}",
            (_, 0) => "{spinner} {elapsed} {msg}: {pos}",
            _ => "{spinner} {elapsed} {bar:16} {pos}/{len} {msg:42!}",
        };
        let bar = self.bar.get_or_insert_with(ProgressBar::new_spinner);
        bar.set_style(
            ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );

        bar.set_message(if self.stage.is_empty() {
            "working".to_owned()
        } else {
            self.stage.clone()
        });
        bar.set_length(total);
        bar.set_position(done);
        bar.tick();
    }
}
