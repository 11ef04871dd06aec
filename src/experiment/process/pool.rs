//! The servers that are waiting for work, and a run or an instance from one of them.
//!
//! A thread takes a server that fits, or starts one, and puts it back only if all went well. So
//! there are at most as many servers of one program as there are threads.

use std::sync::{Mutex, PoisonError};

use super::protocol::{Reply, Request};
use super::python;
use super::report::{Report, State};
use super::scratch::Scratch;
use super::server::{Exchange, Server};
use crate::base::{Error, ErrorKind, Result, Settings};
use crate::experiment::execution::{Execution, Failure, Status};
use crate::experiment::limits::Limits;
use crate::experiment::program::{Program, Role};
use crate::formats::parse_instance;
use crate::problem::Instance;
use crate::solvers::{Answer, Outcome};

/// How far a server's run is kept from the runs before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isolation {
    /// Not at all, which is the fastest. A Python function keeps its global state.
    Warm,
    /// A Python function runs in a fork of the interpreter that has only imported it.
    Forked,
    /// The program is started for this run alone.
    Fresh,
}

/// All that two servers must share to stand in for each other.
#[derive(PartialEq)]
struct Kind {
    /// With its settings filled in.
    program: Program,
    /// What a Python function is checked against when it is loaded: its role and its keys.
    signature: Vec<String>,
}

struct Idle {
    kind: Kind,
    is_warm: bool,
    server: Server,
}

/// The one that was last used comes last.
static IDLE: Mutex<Vec<Idle>> = Mutex::new(Vec::new());

/// Ends the servers, and waits until they have gone.
pub fn stop_servers() {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner).clear();
}

impl Kind {
    fn new(program: &Program, role: Role, settings: &Settings) -> Self {
        let signature = program.python.iter().flat_map(|_| python::signature(role, settings));
        Self {
            program: Program { arguments: program.arguments_with(settings), ..program.clone() },
            signature: signature.collect(),
        }
    }

    fn start(&self, limits: Limits) -> Result<(Server, Exchange)> {
        let scratch = Scratch::new(&self.program.folder)?;
        let mut job = scratch.job(self.program.arguments.clone(), limits.for_preparing());
        if let Some(function) = &self.program.python {
            python::prepare(&mut job, &scratch, function, &self.signature)?;
        }
        Server::start(job, scratch)
    }

    fn take(&self, isolation: Isolation) -> Option<Server> {
        let fits = |idle: &Idle| match isolation {
            Isolation::Warm => idle.kind == *self,
            Isolation::Forked => idle.kind == *self && !idle.is_warm,
            Isolation::Fresh => false,
        };
        let next = || {
            let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
            idle.iter().rposition(fits).map(|place| idle.remove(place).server)
        };
        std::iter::from_fn(next).find(Server::is_idle)
    }

    fn put_back(self, server: Server, is_warm: bool) {
        /// A sweep over a command's keys has a server for each value. Each holds memory and three
        /// file descriptors, of which a process often has 1,024.
        const MOST_OF_OTHER_KINDS: usize = 64;
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        let mut others = (0..idle.len()).filter(|&place| idle[place].kind != self);
        let oldest = others.next().filter(|_| others.count() >= MOST_OF_OTHER_KINDS);
        let retired = oldest.map(|place| idle.remove(place));
        idle.push(Idle { kind: self, is_warm, server });
        // Waiting for it to end need not hold up the other threads.
        drop(idle);
        drop(retired);
    }

    /// Has a server answer `request`. `read` makes sense of a reply that is no error.
    fn ask<T>(
        self,
        request: &Request,
        settings: &Settings,
        (limits, isolation): (Limits, Isolation),
        read: impl FnOnce(&mut Reply, &Report) -> Result<T>,
    ) -> Result<(Result<T, Failure>, Exchange)> {
        let mut loaded = Vec::new();
        let mut server = match self.take(isolation) {
            Some(server) => server,
            None => {
                let (server, mut greeting) = self.start(limits)?;
                if let Some(failure) = greeting.failure.take() {
                    return Ok((Err(failure), greeting));
                }
                loaded = greeting.reply.loaded;
                server
            }
        };
        let (is_python, is_warm) = (self.program.python.is_some(), isolation == Isolation::Warm);
        let comments = if is_python { python::comments(settings, is_warm) } else { Vec::new() };
        let bytes = request.to_bytes(&comments)?;
        let reading = if is_python { python::seconds_to_read(bytes.len()) } else { 0.0 };
        let limits = Limits { seconds: limits.seconds + reading, ..limits };
        let mut exchange = server.exchange(&bytes, request.longest_reply(), limits, !is_warm);

        let Exchange { reply, failure, report } = &mut exchange;
        let has_raised = reply.error.is_some();
        let result = match failure.take() {
            None => read(reply, report).map_err(Failure::from),
            // An anytime solver may answer SIGTERM with its best solution so far.
            Some(failure) if failure.status == Status::Timeout && reply.is_whole && !has_raised => {
                read(reply, report).map_err(|_| failure)
            }
            Some(failure) => Err(failure),
        };
        // The process that ran a Python function has ended by itself, unless it was to stay warm.
        let is_replaced = is_python && reply.is_whole && (has_raised || !is_warm);
        let is_sound = report.state == State::Running && (result.is_ok() || is_replaced);
        if is_sound && isolation != Isolation::Fresh {
            self.put_back(server, is_warm && is_python);
        }
        exchange.reply.loaded.extend(loaded);
        Ok((result, exchange))
    }
}

/// Starts a server and gives its greeting, or says why there is none. It then waits for work.
pub fn greeting(
    program: &Program,
    role: Role,
    settings: &Settings,
    limits: Limits,
) -> Result<Reply> {
    let kind = Kind::new(program, role, settings);
    let (server, Exchange { reply, failure, report }) = kind.start(limits)?;
    if let Some(failure) = failure {
        let refusal =
            program.python.as_ref().and_then(|_| python::refusal(&report, &server.scratch));
        return Err(Error::input(refusal.unwrap_or_else(|| failure.error.to_string())));
    }
    kind.put_back(server, false);
    Ok(reply)
}

pub fn run_server(
    program: &Program,
    settings: &Settings,
    instance: &Instance,
    seed: u64,
    limits: Limits,
    isolation: Isolation,
) -> Result<Execution> {
    let request = Request::Solve { instance, seed, seconds: limits.seconds };
    let read = |reply: &mut Reply, report: &Report| {
        let answer = reply.text("reply").and_then(|text| Answer::parse(&text, instance));
        let answer = answer.map_err(|error| Error::new(ErrorKind::Rejected, error))?;
        Outcome::recount(instance, answer, report.seconds, report.is_late(limits))
    };
    let kind = Kind::new(program, Role::Solver, settings);
    let (outcome, Exchange { reply, report, .. }) =
        kind.ask(&request, settings, (limits, isolation), read)?;
    let mut execution = report.execution(outcome);
    if let Some(process) = &mut execution.process {
        process.loaded = reply.loaded;
    }
    Ok(execution)
}

pub fn generate_by_server(
    program: &Program,
    settings: &Settings,
    seed: u64,
    limits: Limits,
) -> Result<Instance> {
    let read = |reply: &mut Reply, _: &Report| parse_instance(&reply.text("instance")?);
    let kind = Kind::new(program, Role::Generator, settings);
    let (instance, _) =
        kind.ask(&Request::Generate { seed }, settings, (limits, Isolation::Forked), read)?;
    instance.map_err(|failure| failure.error)
}
