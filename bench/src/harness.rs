//! Runs contestants in interleaved rounds and reports medians.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub const TWIN_FLAG: &str = "--twin";

pub fn is_twin() -> bool {
    std::env::args().any(|argument| argument == TWIN_FLAG)
}

pub type Suite = fn() -> Result<Vec<Contest>>;

/// Takes the outcomes of a suite as they come.
pub type Report = fn(&mut dyn Iterator<Item = Result<Outcome>>) -> Result<()>;

pub struct Outcome {
    pub title: String,
    unit: &'static str,
    limit: Option<f64>,
    pub standings: Vec<Standing>,
}

pub struct Standing {
    pub name: &'static str,
    bar: Bar,
    /// The medians with default and with native flags. A build that did not run has infinity.
    pub builds: [f64; 2],
}

impl Standing {
    pub fn best(&self) -> f64 {
        self.builds[0].min(self.builds[1])
    }
}

/// What the first contestant must reach against a peer.
#[derive(Clone, Copy)]
pub enum Bar {
    None,
    /// At least this many times the peer's rate.
    Rate(f64),
    /// At most this many times the peer's cost.
    Cost(f64),
}

struct Contestant {
    name: &'static str,
    bar: Bar,
    also_native: bool,
    measure: Box<dyn FnMut() -> f64>,
}

/// One piece of work. The first contestant is oneprobe, and a lower figure is better.
pub struct Contest {
    title: String,
    unit: &'static str,
    rounds: usize,
    limit: Option<f64>,
    contestants: Vec<Contestant>,
}

impl Contest {
    pub fn new(
        title: impl Into<String>,
        unit: &'static str,
        rounds: usize,
        ours: impl FnMut() -> f64 + 'static,
    ) -> Self {
        let contest =
            Self { title: title.into(), unit, rounds, limit: None, contestants: Vec::new() };
        contest.against("oneprobe", Bar::None, ours)
    }

    /// Our own figure may not exceed `limit`.
    pub fn at_most(self, limit: f64) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// Adds a contestant that compiler flags do not reach, such as a C library.
    pub fn against(
        mut self,
        name: &'static str,
        bar: Bar,
        measure: impl FnMut() -> f64 + 'static,
    ) -> Self {
        self.contestants.push(Contestant {
            name,
            bar,
            also_native: false,
            measure: Box::new(measure),
        });
        self
    }

    /// Adds a Rust peer. It runs with default and with native flags, and the better counts.
    pub fn against_crate(
        self,
        name: &'static str,
        bar: Bar,
        measure: impl FnMut() -> f64 + 'static,
    ) -> Self {
        let mut contest = self.against(name, bar, measure);
        contest.contestants.last_mut().expect("one was just added").also_native = true;
        contest
    }
}

/// Runs `work` and returns its nanoseconds an operation, with its result.
pub fn timed<T>(operations: usize, work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (start.elapsed().as_nanos() as f64 / operations as f64, result)
}

/// Like [`timed`], for work that sums its answers.
pub fn timed_sum(operations: usize, expected: u64, work: impl FnOnce() -> u64) -> f64 {
    let (nanoseconds, sum) = timed(operations, work);
    assert_eq!(sum, expected, "wrong answers");
    nanoseconds
}

/// This program built with `target-cpu=native`, measuring on request.
pub struct Twin {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Twin {
    pub fn start(suite: &str) -> Result<Self> {
        let program = concat!(env!("CARGO_MANIFEST_DIR"), "/target/native/release/oneprobe-bench");
        let mut command = Command::new(program);
        command.args([TWIN_FLAG, suite]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().context("the native twin is missing; use bench/run")?;
        let answers = BufReader::new(child.stdout.take().context("no pipe from the twin")?);
        let mut twin = Self { child, answers };
        // Its setup must be over before anything is timed.
        twin.answer()?;
        Ok(twin)
    }

    fn answer(&mut self) -> Result<f64> {
        let mut line = String::new();
        ensure!(self.answers.read_line(&mut line)? > 0, "the native twin stopped");
        Ok(line.trim().parse()?)
    }

    fn measure(&mut self, contest: usize, contestant: usize) -> Result<f64> {
        let requests = self.child.stdin.as_mut().context("no pipe to the twin")?;
        requests.write_all(format!("{contest} {contestant}\n").as_bytes())?;
        self.answer()
    }
}

/// The twin's side of [`Twin`].
pub fn serve(contests: Vec<Contest>) -> Result<()> {
    println!("0");
    let mut contests = contests.into_iter().enumerate().peekable();
    for request in std::io::stdin().lines() {
        let request = request?;
        let (contest, contestant) = request.split_once(' ').context("bad request")?;
        let number: usize = contest.parse()?;
        // Dropping the earlier contests frees their maps.
        while contests.next_if(|(earlier, _)| *earlier < number).is_some() {}
        let (_, contest) = contests.peek_mut().context("no such contest")?;
        println!("{}", (contest.contestants[contestant.parse::<usize>()?].measure)());
    }
    Ok(())
}

pub fn run(contests: Vec<Contest>, mut twin: Twin, report: Report) -> Result<()> {
    let numbered = contests.into_iter().enumerate();
    report(&mut numbered.map(|(number, contest)| hold(contest, number, &mut twin)))?;
    twin.child.wait()?;
    Ok(())
}

fn hold(mut contest: Contest, number: usize, twin: &mut Twin) -> Result<Outcome> {
    let mut samples = vec![[Vec::new(), Vec::new()]; contest.contestants.len()];
    for _ in 0..contest.rounds {
        for (index, contestant) in contest.contestants.iter_mut().enumerate() {
            samples[index][0].push((contestant.measure)());
            if contestant.also_native {
                samples[index][1].push(twin.measure(number, index)?);
            }
        }
    }
    let Contest { title, unit, limit, contestants, .. } = contest;
    let standings =
        contestants.iter().zip(samples).map(|(&Contestant { name, bar, .. }, builds)| Standing {
            name,
            bar,
            builds: builds.map(median),
        });
    Ok(Outcome { title, unit, limit, standings: standings.collect() })
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied().unwrap_or(f64::INFINITY)
}

pub fn geometric_mean(figures: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        figures.fold((0.0, 0.0), |(sum, count), figure| (sum + figure.ln(), count + 1.0));
    (sum / count).exp()
}

pub fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "MISSED" }
}

pub fn report_each(outcomes: &mut dyn Iterator<Item = Result<Outcome>>) -> Result<()> {
    for outcome in outcomes {
        print_outcome(&outcome?);
    }
    Ok(())
}

pub fn print_outcome(contest: &Outcome) {
    let figures: Vec<f64> = contest.standings.iter().map(Standing::best).collect();
    let ours = figures[0];
    print!("{}: {ours:.3} {}", contest.title, contest.unit);
    match contest.limit {
        Some(limit) => println!("  (at most {limit}: {})", verdict(ours <= limit)),
        None => println!(),
    }
    for (peer, theirs) in contest.standings.iter().zip(figures).skip(1) {
        let (rate, cost) = (theirs / ours, ours / theirs);
        let comparison = match peer.bar {
            Bar::None => format!("{rate:.2}x ours"),
            Bar::Rate(bar) => {
                format!("{rate:.2}x ours  (at least {bar}x: {})", verdict(rate >= bar))
            }
            Bar::Cost(bar) => {
                format!("ours is {cost:.2}x  (at most {bar}x: {})", verdict(cost <= bar))
            }
        };
        println!("    {:<24}{theirs:>10.3}  {comparison}", peer.name);
    }
}
