//! Seeded small questions of every command that writes a result, some of which are stopped.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use itertools::iproduct;
use nonsplit::study::{
    AlgorithmOptions, AtlasOptions, DecisionTimeOptions, GraphOptions, InspectOptions, Listing,
    MineOptions, ModelOptions, OptimalOptions, Question, RateOptions, Sweep, Workspace,
    WorstOptions,
};
use nonsplit::{Budget, Result};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

pub const COMMANDS: [&str; 8] = [
    "graphs",
    "inspect",
    "worst",
    "decision-time",
    "rate",
    "optimal",
    "mine",
    "atlas",
];

const MODELS: [&str; 10] = [
    "rooted",
    "nonsplit",
    "all",
    "strong",
    "trees",
    "bidirectional",
    "deaf",
    "async:1",
    "link-faults:3",
    "snapshot",
];
const RULES: [&str; 7] = [
    "midpoint",
    "equal-neighbor",
    "mean-value",
    "safe:1/3",
    "min",
    "(min + 2*max) / 3",
    "min(mean, (min + max) / 2)",
];
const BOUNDS: [&str; 4] = ["0", "1/4", "3/4", "1"];

pub struct Asker<'a> {
    random: Xoshiro256PlusPlus,
    /// Where model files go.
    folder: &'a Path,
}

impl<'a> Asker<'a> {
    pub fn new(seed: u64, folder: &'a Path) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { random, folder }
    }

    /// Runs a question of `command` that writes to `out`, and gives its result.
    pub fn ask(&mut self, command: &str, out: &Path) -> String {
        if command == "graphs" {
            return self.count(out);
        }

        let sweep = self.sweep(command).unwrap();
        let workspace = Workspace::new(self.budget()).out(out);
        sweep
            .run(&workspace)
            .unwrap()
            .into_result()
            .unwrap()
            .to_json()
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        (*choices.choose(&mut self.random).unwrap()).to_owned()
    }

    fn maybe(&mut self, chance: f64, choices: &[&str]) -> Option<String> {
        self.random.random_bool(chance).then(|| self.pick(choices))
    }

    /// A third are interrupted, at once or after some reports of progress. No clock is involved.
    fn budget(&mut self) -> Budget {
        if !self.random.random_ratio(1, 3) {
            return Budget::default();
        }

        let patience = self.random.random_range(0..3);
        let flag = Arc::new(AtomicBool::new(patience == 0));
        let reports = AtomicUsize::new(0);
        Budget::default()
            .interrupt_on(flag.clone())
            .on_progress(move |_, _, _| {
                if reports.fetch_add(1, Relaxed) >= patience {
                    flag.store(true, Relaxed);
                }
            })
    }

    /// A name, or a new file with a few graphs.
    fn model(&mut self, n: usize) -> String {
        if self.random.random_bool(0.6) {
            return self.pick(&MODELS);
        }

        let mut graphs = vec![Vec::new(); self.random.random_range(1..=3)];
        for edges in &mut graphs {
            edges.extend(
                iproduct!(0..n, 0..n).filter(|(p, q)| p != q && self.random.random_bool(0.6)),
            );
        }
        let path = self
            .folder
            .join(format!("model-{}.json", self.random.random::<u32>()));
        std::fs::write(&path, serde_json::to_string(&graphs).unwrap()).unwrap();
        path.to_str().unwrap().to_owned()
    }

    fn models(&mut self, n: usize, count: usize) -> ModelOptions {
        let mut models = ModelOptions::default();
        models.n = Some(n.to_string());
        models.first_node = Some(0);
        models.model = (0..count).map(|_| self.model(n)).collect();
        models
    }

    fn algorithms(&mut self) -> AlgorithmOptions {
        let mut algorithms = AlgorithmOptions::default();
        algorithms.algorithm = vec![self.pick(&RULES)];
        algorithms.block = self.maybe(0.3, &["2"]);
        if algorithms.block.is_some() {
            algorithms.outages = self.pick(&["0", "1", "2"]);
        }
        algorithms.quantize = self.maybe(0.3, &["2", "5"]);
        if algorithms.quantize.is_some() {
            algorithms.rounding = self.maybe(0.5, &["up"]);
        }
        algorithms
    }

    fn method(&mut self, algorithms: &AlgorithmOptions) -> Option<String> {
        let exact = if algorithms.quantize.is_some() {
            "grid"
        } else {
            "hulls"
        };
        self.maybe(0.6, &[exact, exact, "gaps", "mining"])
    }

    fn count(&mut self, out: &Path) -> String {
        let n = self.random.random_range(2..=4);
        let mut options = GraphOptions::default();
        options.models = self.models(n, 1);
        options.up_to_iso = self.random.random();
        options.minimal = self.random.random();

        let listing = Listing::new(&options).unwrap();
        let count = listing.run(None, &Workspace::default().out(out), |_| Ok(true));
        count.unwrap().unwrap().to_json()
    }

    fn sweep(&mut self, command: &str) -> Result<Sweep> {
        // A rate at n=3 can take seconds.
        let is_slow = matches!(command, "rate" | "atlas");
        let n = if is_slow {
            2
        } else {
            self.random.random_range(2..=3)
        };
        let count = if self.random.random_ratio(1, 4) { 2 } else { 1 };

        let models = self.models(n, count);
        let questions = self.questions(command, n)?;
        Sweep::new(&models, |_| Ok(questions.clone()))
    }

    fn questions(&mut self, command: &str, n: usize) -> Result<Vec<Question>> {
        Ok(match command {
            "inspect" => {
                let mut options = InspectOptions::default();
                options.broadcast = self.random.random();
                options.at(n)?.map(Into::into).collect()
            }
            "worst" => {
                let mut options = WorstOptions::new(self.pick(&["1", "2", "3", "0..2"]));
                options.algorithms = self.algorithms();
                options.at_most = self.maybe(0.6, &BOUNDS);
                options.method = self.method(&options.algorithms);
                options.at(n)?.map(Into::into).collect()
            }
            "decision-time" => {
                let mut options = DecisionTimeOptions::default();
                options.algorithms = self.algorithms();
                options.epsilon = Some(self.pick(&["1", "3/4", "1/2", "1/3"]));
                options.at_most = self.maybe(0.6, &["0", "2", "6"]);
                options.method = self.method(&options.algorithms);
                options.at(n)?.map(Into::into).collect()
            }
            "rate" => {
                let mut options = RateOptions::default();
                options.algorithms = self.algorithms();
                options.at_most = self.maybe(0.6, &BOUNDS);
                options.method = self.method(&options.algorithms);
                options.at(n)?.map(Into::into).collect()
            }
            "optimal" => {
                let mut options = OptimalOptions::new(self.pick(&["1", "0..1", "4 - n"]));
                options.anonymous = self.random.random();
                options.table = self.random.random();
                options.at(n)?.map(Into::into).collect()
            }
            "mine" => {
                let mut options = MineOptions::new(self.pick(&["2", "4"]));
                options.algorithms = self.algorithms();
                options.top = self.random.random_range(1..=3);
                options.at_most = self.maybe(0.6, &BOUNDS);
                options.at(n)?.map(Into::into).collect()
            }
            "atlas" => {
                let mut options = AtlasOptions::default();
                options.algorithm = vec![self.pick(&RULES)];
                options.epsilon = "1/5".to_owned();
                options.at(n)?.map(Into::into).collect()
            }
            other => panic!("no question of `{other}`"),
        })
    }
}
